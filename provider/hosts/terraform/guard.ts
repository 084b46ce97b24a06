// An apply deletes early, and never hears of the resources that do not change, so it cannot tell that an object is still
// wanted. A plan sees every resource. The guard therefore fails a plan that both declares and deletes one object.
import { ElementError } from "../../client/errors";
import type { Call } from "../../lifecycle/call";
import * as claims from "../../lifecycle/ownership";
import type { Stored } from "../../lifecycle/stored";
import { type Consequences, draftOf } from "../../schema/definition";
import type { Props } from "../../util/json";
import { typeName } from "./names";

/** Marks a removal that is a side effect of another resource's update. */
const SIDE_EFFECT = "side effect";

const CLI_NOT_FOUND =
  "It cannot see the CLI's process. Install it with `npx pulumi-netapp-element install-terraform`, and have a node on the PATH that runs outside any container or sandbox of its own.";

const isRemoval = ({ state }: claims.Claim): boolean => state === "toBeRemoved";
const instanceOf = ({ owner }: claims.Claimant): string => owner.split(" ")[0] ?? "";

function conflict(kind: string, label: string, removal: Pick<claims.Claim, "resource">): ElementError {
  const type = typeName(kind);
  const problem = `This plan would delete ${label}, which the configuration still declares.`;
  if (removal.resource === SIDE_EFFECT)
    return new ElementError(`${problem} Add the name to the allowlist's usernames.`);
  return new ElementError(
    `${problem} If its resource has a new name, key or module, say so with this block, and do not import it:

  moved {
    from = ${type}.<old name>
    to   = ${type}.<new name>
  }

If an item has left a list under count, use for_each. To delete the object and make it again, use two applies.`,
  );
}

export class Guard {
  private readonly planned: claims.Ownership;
  /** The instances that this process has planned. The others belong to another alias, or to an earlier phase of the run. */
  private readonly own = new Set<string>();
  /** The ID of each object that this process has refreshed, by the digest of its name. */
  private readonly refreshedIds = new Map<string | undefined, string>();
  private isOn = true;

  constructor(private readonly exchange: claims.ClaimExchange | undefined) {
    this.planned = new claims.Ownership(exchange);
  }

  noteRefreshed(call: Call, stored: Stored): void {
    this.refreshedIds.set(claims.claimantOf(call, stored.inputs)?.label, stored.id);
  }

  /** `kept` is the resource's state, unless the plan is to make a new object. */
  declare(call: Call, inputs: Props, kept?: Stored): void {
    const claimant = claims.claimantOf(call, inputs);
    if (!claimant) return;
    const objectId = kept?.id ?? this.refreshedIds.get(claimant.label);
    const rivals = this.record(call, claimant, "declare", { identity: kept?.cluster, isNew: !kept, objectId });
    const removal = rivals.find(isRemoval);
    if (removal) throw conflict(call.definition.kind, labelOf(call, inputs), removal);
    if (rivals[0]) throw claims.declaredTwice(call, inputs, rivals[0]);
  }

  remove(call: Call, stored: Stored): void {
    const claimant = stored.isGone ? undefined : claims.claimantOf(call, stored.inputs);
    const rivals = claimant
      ? this.record(call, claimant, "remove", { identity: stored.cluster, objectId: stored.id })
      : [];
    if (rivals.length > 0) throw conflict(call.definition.kind, labelOf(call, stored.inputs), {});
    // A resource that has no object has nothing to lose.
    if (claimant && call.definition.find) this.refuseIfBlind(labelOf(call, stored.inputs));
  }

  /** Records the objects of other kinds that an update is to remove. */
  removeOthers(call: Call, stored: Stored, others: Consequences["removes"] = []): void {
    for (const { kind, name, id } of others) {
      const claimant = { ...claims.digestName(kind, name), owner: `${call.key} ${id}`, resource: SIDE_EFFECT };
      const rivals = this.record(call, claimant, "remove", { identity: stored.cluster, objectId: id });
      if (rivals.length > 0) throw conflict(kind, name.label, claimant);
      this.refuseIfBlind(name.label);
    }
  }

  /** An apply plans each change again, and that includes the delete which follows a `create_before_destroy`. */
  end(): void {
    this.isOn = false;
  }

  private refuseIfBlind(label: string): void {
    const reason = this.exchange ? this.exchange.whyBlind : CLI_NOT_FOUND;
    if (!this.isOn || reason === undefined) return;
    throw new ElementError(
      `This plan would delete ${label}, and the provider cannot tell whether another provider block still declares it. ${reason}`,
    );
  }

  /** Returns the claims that cannot stand beside this one. */
  private record(
    { operation: { clusters } }: Call,
    claimant: claims.Claimant,
    event: "declare" | "remove",
    details: claims.ClaimDetails,
  ): claims.Claim[] {
    if (!this.isOn) return [];
    this.own.add(instanceOf(claimant));
    const expected = clusters.expectedIdentity({});
    const address = expected.address ?? `process ${process.pid}`;
    const found = this.planned.record(claimant, event, { ...details, address });

    // A new resource has no identity yet, so an alias with another address is known only by the certificate that it pins.
    const certificate = details.identity?.certificate ?? expected.certificate;
    if (certificate !== undefined && (event === "remove" || details.isNew)) {
      const pinned = { ...claimant, group: `pinned ${claimant.group}` };
      const sameCertificate = this.planned.record(pinned, event, {
        ...details,
        identity: undefined,
        address: certificate,
      });
      found.push(...sameCertificate.filter((other) => isRemoval(other) || event === "remove"));
    }
    const mine: claims.Claim = { ...claimant, ...details, state: event === "remove" ? "toBeRemoved" : "declared" };
    return found.filter((other) => this.clash(mine, other));
  }

  private clash(mine: claims.Claim, other: claims.Claim): boolean {
    if (instanceOf(mine) === instanceOf(other) || (isRemoval(mine) && isRemoval(other))) return false;
    if (this.own.has(instanceOf(other))) return true;
    // Each plan of a create has a new instance. So the other claim may be this very resource's from an earlier phase: the
    // plan before an apply, or the plan that precedes a destroy and would replace a tainted resource.
    if (mine.isNew && other.isNew) return false;
    return !(other.isNew && isRemoval(mine) && other.objectId === mine.objectId);
  }
}

const labelOf = ({ definition }: Call, inputs: Props): string =>
  definition.identify(draftOf(definition, inputs))?.label ?? "an object";
