import { setTimeout as sleep } from "node:timers/promises";
import { ElementError } from "../../../client/errors";
import type { Identity } from "../../../cluster/identity";
import type { ClusterPool } from "../../../cluster/pool";
import type { CliCommand } from "./cliCommand";

const IDENTITY_WAIT_MS = 5000;

/**
 * Only a refresh finds out whether a new address still leads to the state's cluster. An update or a delete checks that before
 * it writes, but a create has nothing to compare with. So a plan that has both a create and an unchecked address fails.
 */
export class AddressCheck {
  private hasCreate = false;
  private isInDoubt = false;
  private identity?: Promise<Identity | undefined>;

  constructor(
    private readonly clusters: ClusterPool,
    private readonly command: CliCommand | undefined,
  ) {}

  noteCreate(): void {
    this.hasCreate = true;
    this.check();
  }

  /**
   * Asks the cluster who it is. A new resource has no identity in state, so the guard needs this answer to tell its cluster
   * from another, unless exactly one certificate is pinned. The plan goes on if there is no answer, because it may be running
   * on a machine that cannot reach the cluster.
   */
  async askIdentity(): Promise<Identity | undefined> {
    if (this.clusters.settings.expectedIdentity({}).certificate !== undefined || !this.command?.refreshes)
      return undefined;
    this.identity ??= Promise.race([
      this.clusters.cluster({}).then(({ identity }) => identity),
      sleep(IDENTITY_WAIT_MS, undefined, { ref: false }),
    ]);
    return this.identity.catch((error: unknown) => {
      if (error instanceof ElementError) return undefined;
      throw error;
    });
  }

  noteStored(cluster: Identity): void {
    const { address, certificate } = this.clusters.settings.expectedIdentity({});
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
