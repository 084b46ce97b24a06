// Stores what the processes of one run have planned for each object. The CLI plans each change again before it applies it, and
// shows the provider nothing of the first plan. So an apply reads the claims that the first plan has left behind.
import { randomUUID } from "node:crypto";
import { compareClusters, type Identity, type Verdict } from "../../../cluster/identity";
import type { Call } from "../../../lifecycle/call";
import { type Claim, ClaimStore, digestName, sameObject } from "../../../lifecycle/claims";
import type { Log } from "../../../lifecycle/messages";
import type { Stored } from "../../../lifecycle/stored";
import { objectNameOf } from "../../../schema/definition";
import type { ClusterObject } from "../../../schema/objects";
import { type Props, withoutUndefined } from "../../../util/json";
import { ClaimFiles, removeAbandonedFolders } from "../../claimFiles";
import { type Cli, removeAfterCli } from "./cliProcess";
import { claimsInSavedPlan } from "./savedPlan";

/** Which cluster a provider process works on. */
export interface Origin {
  /** As much of the cluster's identity as the state and the settings tell. */
  cluster: Partial<Identity>;
  /** Identifies the process. A process serves one provider block, and so one cluster, even if its address is not known. */
  processKey: string;
}

/** A resource and an object, as a claim names them. */
export interface Subject extends Claim, Origin {
  /** The resource that makes the claim. Each plan of a new resource gives it another instance. */
  instance: string;
}

/** What the plan of a resource has decided, and what the apply's second plan has to keep to. */
export interface Decisions {
  /** The time that the plan has gone by. */
  plannedAt?: number;
  /** The arguments that the plan did not wholly know. */
  unknownArguments?: string[];
  /** For each secret that a login has decided on: whether the plan sends it. */
  sends?: Record<string, boolean>;
}

/** Says that the resource needs the object. */
export interface Need extends Decisions {
  action: "create" | "import" | "keep";
  /** Set if the resource is in state, and its object stays on the cluster as long as any resource has it. */
  sharesObject: boolean;
}

/** Says that the plan removes the object. `evict` means that another resource, such as the allowlist, removes it. */
export interface Removal {
  action: "delete" | "evict";
}

interface Timing {
  /** Which plan has made the claim: the one under way, the one that this apply began with, or a saved one. */
  phase: "current" | "first" | "saved";
  /** When the claim was made, by the system's monotonic clock. */
  madeAt: number;
}

export type PlanClaim<Intent = Need | Removal> = Subject & Intent & Timing;

/** Says that a process plans to remove some object of a kind, or to create one whose name is not known yet. */
interface KindClaim extends Origin, Timing, Pick<Claim, "owner"> {
  kind: string;
  action: "createUnnamed" | "remove";
}

const CLI_NOT_FOUND =
  "It cannot see the CLI's process. Install it with `npx pulumi-netapp-element install-terraform`, and have a node on the PATH that runs outside any container or sandbox of its own. Or use a release's executable. To see a process, either one needs /proc on Linux, powershell.exe on Windows and ps elsewhere.";

const PROCESS_KEY = randomUUID();

const monotonicMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

/** The object that a resource stands for. There is none while its name is unknown. */
export function objectOf({ definition }: Call, inputs: Props, id?: string): ClusterObject | undefined {
  const name = objectNameOf(definition, inputs);
  return name && { kind: definition.kind, name, id };
}

export const originOf = ({ operation }: Call, identity?: Identity): Origin => ({
  cluster: { ...identity, ...withoutUndefined(operation.clusters.settings.expectedIdentity({})) },
  processKey: PROCESS_KEY,
});

export function subjectOf(call: Call, { kind, name, id }: ClusterObject, identity?: Identity): Subject {
  return {
    ...originOf(call, identity),
    owner: call.key,
    instance: call.key,
    name: digestName(kind, name),
    objectId: id,
    isNew: id === undefined,
  };
}

export function compareClustersOf(a: Origin, b: Origin): Verdict {
  const hasSameAddress = a.cluster.address !== undefined && a.cluster.address === b.cluster.address;
  return hasSameAddress || a.processKey === b.processKey ? "same" : compareClusters(a.cluster, b.cluster);
}

/** Whether a claim comes from another resource on the same cluster. */
export const isRival = (other: Subject, subject: Subject): boolean =>
  other.instance !== subject.instance && compareClustersOf(subject, other) === "same";

export const isRemoval = (claim: PlanClaim): claim is PlanClaim<Removal> =>
  claim.action === "delete" || claim.action === "evict";

export const isNeed = (claim: PlanClaim): claim is PlanClaim<Need> => !isRemoval(claim);

/** The files through which the processes of one run share claims. Nothing in them is removed until the CLI has ended. */
export function sharedClaims<T>(cli: Cli, phase: "plan" | "apply", log: Log): ClaimFiles<T> {
  return new ClaimFiles<T>(`${phase} ${cli.id}`, log.bind(undefined, "warning"), {
    parent: cli.temporaryFolder,
    // The process of one alias may end before that of another starts, so claims must outlive their process. They must not
    // under `terraform test`, where one CLI runs several configurations.
    outliveProcess: cli.command.name !== "test",
    onNewFolder(folder) {
      removeAfterCli(cli, folder);
      removeAbandonedFolders(cli.temporaryFolder);
    },
  });
}

export class PlanClaims {
  /** Set if the run applies a saved plan whose file cannot be read. */
  readonly lacksSavedPlan: boolean;
  private readonly store: ClaimStore<PlanClaim, KindClaim>;

  constructor(
    private readonly cli: Cli | undefined,
    log: Log,
  ) {
    const command = cli?.command;
    // In an apply, every process of the first plan ends before the applying processes start. So a claim that is older than
    // this process comes from the first plan.
    const startedAt = monotonicMs() - process.uptime() * 1000;
    const isFirst = ({ madeAt }: Timing): boolean => command?.name !== "plan" && madeAt < startedAt;
    this.store = new ClaimStore<PlanClaim, KindClaim>(cli && sharedClaims(cli, "plan", log), (claim) => ({
      ...claim,
      phase: isFirst(claim) ? "first" : "current",
    }));

    const saved = command?.savedPlan === undefined ? [] : claimsInSavedPlan(command.savedPlan);
    this.lacksSavedPlan = saved === undefined;
    for (const claim of (saved ?? []) as PlanClaim[]) this.store.add({ ...claim, phase: "saved" });
  }

  /** If the claims of other processes may be missing: why, and what to do about it. */
  get unavailableReason(): string | undefined {
    return this.store.exchange ? this.store.exchange.unavailableReason : CLI_NOT_FOUND;
  }

  /** Whether this process can read the claims of an earlier plan. If it can and finds none, there was no earlier plan. */
  get seesFirstPlan(): boolean {
    const name = this.cli?.command.name;
    return name === "plan" || (name === "apply" && this.unavailableReason === undefined && !this.lacksSavedPlan);
  }

  publish<Intent extends Need | Removal>(subject: Subject, intent: Intent): PlanClaim<Intent> {
    const claim = { ...subject, ...intent, phase: "current" as const, madeAt: monotonicMs() };
    this.store.publish(claim);
    return claim;
  }

  /** Publishes a claim on a kind. Returns whether the same plan has the opposite action on what may be the same cluster. */
  publishOnKind(origin: Origin, kind: string, action: KindClaim["action"]): boolean {
    const owner = `${origin.processKey} ${kind} ${action}`;
    this.store.publish({ ...origin, owner, kind, action, phase: "current", madeAt: monotonicMs() });
    return this.store
      .unnamed()
      .filter((other) => other.phase === "current" && other.kind === kind && other.action !== action)
      .some((other) => compareClustersOf(origin, other) !== "other");
  }

  /** The claims on an object of this name, on any cluster. Each call reads the shared folder. */
  onObjectOf(subject: Subject): PlanClaim[] {
    return this.store.onSimilarNames(subject.name).filter((claim) => sameObject(claim, subject));
  }

  /** The claims of any resource on this object of the same cluster. */
  onSameObject(call: Call, object: ClusterObject): PlanClaim[] {
    const subject = subjectOf(call, object);
    return this.onObjectOf(subject).filter((claim) => compareClustersOf(subject, claim) === "same");
  }

  /** The claims of other resources on this object of the same cluster. */
  rivalsOf(call: Call, object: ClusterObject, identity?: Identity): PlanClaim[] {
    const subject = subjectOf(call, object, identity);
    return this.onObjectOf(subject).filter((claim) => isRival(claim, subject));
  }

  /** The claims that this resource made in the plan that is now being applied. */
  earlierClaimsOf(call: Call, stored: Stored): PlanClaim[] {
    const object = objectOf(call, stored.inputs, stored.id);
    if (!object || this.cli?.command.name === "plan") return [];
    const claims = this.onObjectOf(subjectOf(call, object));
    return claims.filter(({ instance, phase }) => instance === call.key && phase !== "current");
  }
}
