import { ElementError } from "../../client/errors";
import type { Identity } from "../../cluster/identity";
import type { Call } from "../../lifecycle/call";
import type { CliCommand } from "./cliCommand";

/**
 * Only a refresh finds out whether a new address still leads to the state's cluster. An update or a delete checks that before
 * it writes, but a create has nothing to compare with. So a plan that has both a create and an unchecked address fails.
 */
export class AddressCheck {
  private hasCreate = false;
  private isInDoubt = false;

  constructor(private readonly command?: CliCommand) {}

  noteCreate(): void {
    this.hasCreate = true;
    this.check();
  }

  noteStored({ operation }: Call, cluster: Identity): void {
    const { address, certificate } = operation.clusters.expectedIdentity({});
    const isKnown = address === undefined || address === cluster.address || certificate === cluster.certificate;
    if (isKnown || this.command?.refreshes !== false) return;
    this.isInDoubt = true;
    this.check();
  }

  private check(): void {
    if (!this.hasCreate || !this.isInDoubt) return;
    throw new ElementError(
      "The provider's endpoint is not the one in state, so this plan may create resources on the wrong cluster. Run it without -refresh=false, which finds out whether that is the same cluster.",
    );
  }
}
