import type { ClientOptions } from "../client/client";
import type { Wording } from "../client/wording";
import type { Identity } from "../cluster/identity";
import { ClusterPool } from "../cluster/pool";
import type { Sources, Target } from "../cluster/settings/sources";
import type { ClusterObject } from "../schema/objects";
import type { Props } from "../util/json";
import type { Path } from "../util/paths";
import type { ClaimExchange } from "./claims";
import type { Journal } from "./journal";
import { type Log, Messages, type Reporter } from "./messages";
import { type Location, Ownership, type DeclaredResource, type SharedRecord } from "./ownership";
import type { Stored } from "./stored";

/** The rules in which engines differ. */
export interface EnginePolicy {
  /** Set if the process that writes never hears of the resources that do not change. */
  seesOnlyChanges?: boolean;
  /** Whether the user has said that resources which were made on another cluster are to move to this address. */
  isMovingTo?(call: Call, address: string): boolean;
  /** Hears that a write or an import has failed on a cluster. */
  noteFailure?(call: Call, location: Location): void;
  /** Fails if this engine may be about to delete an object that the program still wants. */
  checkDelete?(call: Call, stored: Stored, location: Location): void;
}

export interface OperationOptions extends Pick<ClientOptions, "finishesRequests"> {
  /** Aborted when the user cancels the operation. */
  signal?: AbortSignal;
  claimExchange?: ClaimExchange<SharedRecord>;
  /** Given while a review watches the run. */
  journal?: Journal;
}

/** What the resources of one run share. An engine starts a provider process for each run. */
export class Operation {
  readonly startedAt = Date.now();
  readonly messages: Messages;
  readonly journal?: Journal;
  readonly clusters: ClusterPool;
  readonly ownership: Ownership;
  readonly wording: Wording;
  /** By instance, the differences that a warning has told of. */
  readonly toldDrift = new Map<string, Set<string>>();
  /** The entries about clusters that the journal has. */
  readonly toldClusters = new Set<string>();
  /** By its place, the last declared state of each object that a refresh has found gone, and had the engine forget. */
  readonly forgotten = new Map<string, Props>();

  /** `log` takes the messages that concern a whole cluster rather than one resource. */
  constructor(
    readonly policy: EnginePolicy,
    sources: Sources,
    log: Log,
    { claimExchange, journal, ...clientOptions }: OperationOptions,
  ) {
    this.journal = journal;
    this.messages = new Messages(journal);
    const warn = (text: string): void => {
      this.messages.logOnce(log, "warning", text);
    };
    this.clusters = new ClusterPool(sources, warn, clientOptions);
    this.ownership = new Ownership(claimExchange);
    this.wording = sources.wording;
  }

  /** Says something once the rest of the run is known. A host that cannot speak as late as that says it now. */
  atEnd(say: () => void): void {
    say();
  }
}

/** Another resource in the host's state. */
export interface OtherResource {
  id?: string;
  /** Its values, less the secret ones. */
  values: Props;
  secretFields: string[];
}

/** What a host can tell of the other resources in its state. */
export interface OtherResources {
  /** Resolves to `undefined` if the host cannot tell. */
  onCluster(kind: string, cluster: Identity): Promise<OtherResource[] | undefined>;
  /**
   * The clusters of this provider's resources that have this `cluster` and no `connection`. Resolves to `undefined` if the
   * host cannot tell.
   */
  clustersNamed(name: unknown): Promise<Identity[] | undefined>;
}

/** What a host tells the lifecycle about one resource, in one call from its engine. */
export interface Call extends DeclaredResource {
  operation: Operation;
  report: Reporter;
  /** Tells a review which of the engine's steps are for this resource. */
  stepKey: string;
  /** The time that the plan goes by, in milliseconds since 1970. An apply keeps to the time of its plan. */
  now: () => number;
  /** The paths whose changes the program ignores. In them, `*` stands for any key. */
  ignored: Path[];
  /** For an engine that does not tell what is ignored: where it has put the values from state in the place of the program's. */
  keptByEngine?: Path[];
  /** Whether the program or the state has this field marked as secret. */
  isSecret: (field: string) => boolean;
  /** It is absent if the engine offers no way to see the rest of its state. */
  otherResources?: OtherResources;
  /** Whether the program has so far declared this object of the target's cluster. */
  declares: (object: ClusterObject, target: Target) => boolean;
  /** For a host that knows the whole plan before it writes: whether that plan deletes this object. */
  plansToDelete?: (object: ClusterObject, cluster: Identity) => boolean;
}

/** The other resources of a kind on a cluster. Resolves to `undefined` if the host's state cannot be read. */
export async function otherResourcesOn(
  call: Call,
  kind: string,
  cluster: Identity,
): Promise<OtherResource[] | undefined> {
  return call.otherResources ? call.otherResources.onCluster(kind, cluster) : [];
}
