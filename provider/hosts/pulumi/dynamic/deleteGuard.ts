// Stops the delete of an object that the program declares in a resource which the engine has not shown the provider.
import { ElementError } from "../../../client/errors";
import { compareClusters } from "../../../cluster/identity";
import { claimantOf } from "../../../lifecycle/ownership";
import type { Stored } from "../../../lifecycle/stored";
import { quote } from "../../../util/quote";
import type { PulumiCall } from "../call";
import { findCliCommand } from "../cliCommand";
import { qualifiedName } from "../urn";
import { type Declaration, type DeclarationFiles, objectKey } from "./declarations";

const resourceKey = (kind: string, name: string): string => JSON.stringify([kind, name]);

/** Whether a resource that the engine has shown declares this object. The claims then decide what becomes of it. */
function isClaimed(call: PulumiCall, { inputs, cluster }: Stored): boolean {
  const name = claimantOf(call, inputs)?.name;
  const location = { address: cluster.address, identity: cluster };
  return name !== undefined && call.operation.ownership.claimsOnSimilarNames(name, location).length > 0;
}

/** Whether state has the declared resource on another cluster, as is usual in a fleet. It is false if state cannot be read. */
async function isElsewhere(call: PulumiCall, stored: Stored, { resource }: Declaration): Promise<boolean> {
  const { operation, request } = call;
  const inState = await operation.stackState.resources(request.stack);
  const cluster = inState?.find((each) => each.type === request.type && qualifiedName(each) === resource)?.cluster;
  return cluster !== undefined && compareClusters(cluster, stored.cluster) === "other";
}

export class DeleteGuard {
  private readonly declarations = new Map<number, Declaration>();
  private failedLookup?: string;
  private readonly checked = new Set<string>();
  private readonly replaced = new Set<string | undefined>();

  /** There are no files without an engine. */
  constructor(private readonly files: DeclarationFiles | undefined) {}

  noteCheck({ definition, request }: PulumiCall): void {
    this.checked.add(resourceKey(definition.kind, request.name));
  }

  noteReplacement(instance: string | undefined): void {
    this.replaced.add(instance);
  }

  async checkDelete(call: PulumiCall, stored: Stored): Promise<void> {
    if (isClaimed(call, stored)) return;
    // Under `deleteBeforeReplace`, the engine checks a resource that depends on a replaced one only after the replacement. It
    // may even delete that dependent resource first. So such a declaration is merely waiting, and has not been left out.
    const isWaiting = ({ resource, object }: Declaration): boolean =>
      this.replaced.has(stored.instance) && (object === undefined || resource === call.request.name);
    const unseen = this.unseenDeclarations(call, stored).filter((declaration) => !isWaiting(declaration));
    if (unseen.length === 0 && this.failedLookup === undefined && this.files?.unavailableReason === undefined) return;
    // `destroy --run-program` runs the constructors, and is meant to delete what they declare.
    if (findCliCommand()?.isDestroy) return;

    for (const declaration of unseen) {
      if (await isElsewhere(call, stored, declaration)) continue;
      throw new ElementError(
        `Not deleted, because the program may declare the same object as ${quote(declaration.resource)}, which Pulumi has left out of this run. Mend what that resource depends on, and run again without --target or --exclude.`,
      );
    }
    if (this.failedLookup !== undefined) {
      throw new ElementError(
        `Not deleted, because ${this.failedLookup} has failed, so the program may not have declared all of its resources. Mend that lookup, and run again.`,
      );
    }
    if (this.files?.unavailableReason !== undefined) {
      throw new ElementError(
        `Not deleted, because the program may still declare the object. ${this.files.unavailableReason}`,
      );
    }
  }

  /** The resources that may stand for this object, and that the engine has not had checked. */
  private unseenDeclarations({ definition }: PulumiCall, stored: Stored): Declaration[] {
    for (const entry of this.files?.collect() ?? []) {
      if ("failedLookup" in entry) this.failedLookup = entry.failedLookup;
      else this.declarations.set(entry.number, entry);
    }
    const wanted = objectKey(stored.inputs.username);
    return [...this.declarations.values()].filter(
      ({ kind, resource, object = wanted }) =>
        kind === definition.kind && object === wanted && !this.checked.has(resourceKey(kind, resource)),
    );
  }
}
