// Under --target or --exclude, the engine may delete a renamed resource and never show the plugin its new name. The plugin
// cannot see what the program declares, so it cannot tell that from an intended delete, and refuses both.
import { ElementError } from "../../../client/errors";
import { claimantOf } from "../../../lifecycle/ownership";
import type { Stored } from "../../../lifecycle/stored";
import type { PulumiCall } from "../call";
import type { CliCommand } from "../cliCommand";

export const leavesResourcesOut = (command: CliCommand | undefined): boolean =>
  command !== undefined && command.isTargeted && !command.isDestroy;

export class DeleteGuard {
  private readonly declared = new Set<string>();

  /** Without an engine, there is no command to find. */
  constructor(private readonly findCommand?: () => CliCommand | undefined) {}

  /** Records that the program has this resource. A delete of it can then only be part of a replacement. */
  noteDeclared({ key }: PulumiCall): void {
    this.declared.add(key);
  }

  checkDelete(call: PulumiCall, stored: Stored): void {
    if (!this.findCommand || this.declared.has(call.key) || isShown(call, stored)) return;
    const command = this.findCommand();
    if (!command) {
      throw new ElementError(
        "Not deleted, because the plugin cannot see Pulumi's process, and so cannot tell whether this run leaves resources out. Use a `node` that does not run in a container or a sandbox, or a release's executable.",
      );
    }
    if (leavesResourcesOut(command)) {
      throw new ElementError(
        "Not deleted, because a resource that this run leaves out may declare the same object. Run without --target and --exclude, or delete this one with `pulumi destroy --target <urn>`.",
      );
    }
  }
}

/** Whether the engine has shown any provider this resource, or another one for the same object. If so, the claims decide. */
function isShown(call: PulumiCall, { inputs, cluster }: Stored): boolean {
  const name = claimantOf(call, inputs)?.name;
  if (!name) return false;
  const { ownership } = call.operation;
  const onItsCluster = ownership.claimsOnSimilarNames(name, { address: cluster.address, identity: cluster });
  return (
    onItsCluster.length > 0 || ownership.claims.onSimilarNames(name).some(({ resource }) => resource === call.name)
  );
}
