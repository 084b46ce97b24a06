import { ClusterPool } from "../cluster/pool";
import type { Sources } from "../cluster/settings/sources";
import { type ClaimExchange, Ownership } from "./ownership";
import type { FoundDrift } from "./drift";
import { type Log, Messages } from "./messages";
import type { PlannedMove } from "../hosts/pulumi/moves";
import { type ExportStack, StackState } from "../hosts/pulumi/stackState";

export interface OperationOptions {
  /** Aborted when the user cancels the operation. */
  signal?: AbortSignal;
  /** Links this operation's claims with those of other provider processes. */
  claimExchange?: ClaimExchange;
  exportStack?: ExportStack;
}

/** What the resources of one Pulumi operation share. The engine starts a provider process for each operation. */
export class Operation {
  readonly startedAt = Date.now();
  readonly messages = new Messages();
  readonly stackState: StackState;
  readonly clusters: ClusterPool;
  readonly ownership: Ownership;
  /** By `__instance`, what a refresh found. It waits for the next diff, which alone knows what the program ignores. */
  readonly foundDrift = new Map<string, FoundDrift>();
  readonly reportedDrift = new Set<string>();

  /** By the label of each resource. */
  readonly plannedMoves = new Map<string, PlannedMove>();

  /** `log` takes the messages that concern a whole cluster rather than one resource. */
  constructor(sources: Sources, log: Log, { signal, claimExchange, exportStack }: OperationOptions = {}) {
    const warn = (text: string): void => {
      this.messages.logOnce(log, "warning", text);
    };
    this.clusters = new ClusterPool(sources, warn, { signal });
    this.stackState = new StackState(exportStack);
    this.ownership = new Ownership(claimExchange);
  }
}
