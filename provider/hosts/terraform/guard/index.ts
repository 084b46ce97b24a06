// The CLI shows a provider one resource at a time. The guard keeps track of the whole run, and fails a plan or a write that
// would do harm in view of the run's other resources. The rest of the host uses it only through this file.
import type { Identity } from "../../../cluster/identity";
import type { ClusterPool } from "../../../cluster/pool";
import type { Call } from "../../../lifecycle/call";
import { declaredTwice, digestName } from "../../../lifecycle/claims";
import type { Log } from "../../../lifecycle/messages";
import { claimantOf } from "../../../lifecycle/ownership";
import type { Plan } from "../../../lifecycle/plan";
import type { Stored } from "../../../lifecycle/stored";
import type { WriteOnlyPlan } from "../../../lifecycle/writeOnly";
import type { ClusterObject } from "../../../schema/objects";
import { hasUnknown, type Props } from "../../../util/json";
import { AddressCheck } from "./addressCheck";
import type { Cli } from "./cliProcess";
import { ConflictCheck } from "./conflicts";
import { type Decisions, isNeed, isRemoval, objectOf, type PlanClaim, PlanClaims, sharedClaims } from "./planClaims";
import * as refusals from "./refusals";
import { encodeClaim } from "./savedPlan";
import { checkUpdateInTest, takesOverInTest } from "./testRun";

export type { Cli };
export { sharedClaims };

/** What has happened to a resource in this run, before the plan that is under way. */
export interface RunHistory {
  isRefreshed: boolean;
  isImported: boolean;
  /** An apply plans each change again. These are the decisions of the first plan, if the guard can find them. */
  firstPlan?: Decisions;
  /** Whether the command shows this to be such a second plan. It does so even if the first plan cannot be found. */
  isSecondPlan: boolean;
}

/** The result for a plan that may go ahead. */
export interface Approval {
  /** The resource's claim on its object. It goes into the planned private bytes, for the apply of a saved plan. */
  claim?: string;
  /** Whether the user has had this plan's warnings already. */
  isRepeated: boolean;
}

const isKeeping = ({ action }: PlanClaim): boolean => action === "keep" || action === "import";

export class Guard {
  private readonly claims: PlanClaims;
  private readonly conflicts: ConflictCheck;
  private readonly addressCheck: AddressCheck;
  private readonly isTest: boolean;
  /** Whether plans are checked for conflicts. */
  private isChecking: boolean;
  /** The instances that this process has refreshed, and those that it has imported. */
  private readonly refreshed = new Set<string>();
  private readonly imported = new Set<string>();
  /** By instance, each resource whose plan has kept its object. Under -replace, the plan of a create follows for it. */
  private readonly kept = new Map<string, Stored>();
  /** The objects of tainted resources, by label. Such a resource is planned as a new one, so only its refresh shows it. */
  private readonly tainted = new Set<string | undefined>();

  /** `cli` is absent if the provider cannot see the CLI's process. */
  constructor(
    private readonly cli: Cli | undefined,
    clusters: ClusterPool,
    private readonly hasUnknownSettings: boolean,
    log: Log,
  ) {
    this.claims = new PlanClaims(cli, log);
    this.conflicts = new ConflictCheck(this.claims, cli?.command.isTargeted === true);
    this.addressCheck = new AddressCheck(clusters, cli?.command);
    this.isTest = cli?.command.name === "test";
    // Under `terraform test`, one process may serve many plans and cannot tell where each one ends. Leaving them unchecked is
    // safe, because a test deletes only what it has made.
    this.isChecking = !this.isTest;
  }

  noteRefresh(call: Call, stored: Stored): void {
    this.refreshed.add(call.key);
    if (stored.isUnfinished) this.tainted.add(objectOf(call, stored.inputs)?.name.label);
  }

  noteImport({ key }: Call): void {
    this.imported.add(key);
  }

  historyOf(call: Call, stored: Stored): RunHistory {
    const [isRefreshed, isImported] = [this.refreshed.has(call.key), this.imported.has(call.key)];
    // Only a first plan follows a refresh.
    if (isRefreshed) return { isRefreshed, isImported, isSecondPlan: false };
    const command = this.cli?.command;
    const isSecondPlan = command?.refreshes === true && command.name !== "plan" && !this.hasUnknownSettings;
    return { isRefreshed, isImported, isSecondPlan, firstPlan: this.claims.earlierClaimsOf(call, stored).find(isNeed) };
  }

  /** Makes the second plan of a resource go by the time of the first. `inputs` name its object. */
  keepTimeOfFirstPlan(call: Call, inputs: Props): void {
    const object = objectOf(call, inputs);
    if (!object || this.cli?.command.name !== "apply") return;
    const claims = this.claims.onSameObject(call, object).filter(isNeed);
    const plannedAt = claims.find(({ phase }) => phase !== "current")?.plannedAt;
    if (plannedAt !== undefined) call.now = () => plannedAt;
  }

  /** Under -replace, `replaced` is the state of the object that the new one is to replace. */
  async approveCreate(call: Call, plan: Plan): Promise<Approval & { replaced?: Stored }> {
    this.addressCheck.noteCreate();
    const identity = this.hasUnknownSettings ? undefined : await this.addressCheck.askIdentity();
    if (this.conflicts.repeatsCreate(call, plan, identity) || !this.isChecking) return { isRepeated: true };
    const replaced = this.kept.get(call.key);
    const isTainted = this.tainted.has(objectOf(call, plan.inputs)?.name.label);
    const isInState = isTainted || (replaced !== undefined && !this.imported.has(call.key));
    return { claim: encodeClaim(this.conflicts.create(call, plan, identity, isInState)), isRepeated: false, replaced };
  }

  /** `unknownArguments` are the arguments that the plan does not wholly know. */
  approveChange(call: Call, stored: Stored, plan: WriteOnlyPlan, unknownArguments: string[]): Approval {
    this.refuseIfRotated(call, plan);
    if (plan.action === "replace") this.checkReplacement(call, stored, plan);
    else this.kept.set(call.key, stored);
    const byLogin = plan.secrets.filter(({ isByLogin }) => isByLogin);
    const sends = Object.fromEntries(byLogin.map(({ field, reason }) => [field, reason !== undefined]));
    const approval = this.approve(call, stored, () =>
      this.conflicts.change(call, stored, plan, this.imported.has(call.key), { unknownArguments, sends }),
    );
    this.addressCheck.noteStored(stored.cluster);
    return approval;
  }

  approveDelete(call: Call, stored: Stored): Approval {
    // A destroy is meant to delete what the configuration declares.
    if (this.cli?.command.isDestroy) return this.approve(call, stored);
    this.addressCheck.noteStored(stored.cluster);
    return this.approve(call, stored, () => this.conflicts.delete(call, stored));
  }

  declares(call: Call, object: ClusterObject): boolean {
    const { label } = digestName(object.kind, object.name);
    return this.claims.rivalsOf(call, object).some((claim) => isNeed(claim) && claim.name.label === label);
  }

  plansToDelete(call: Call, object: ClusterObject, cluster: Identity): boolean {
    return this.claims.rivalsOf(call, object, cluster).some(isRemoval);
  }

  /** The plans that an apply makes go unchecked. They include the delete that follows a `create_before_destroy`. */
  startApply(): void {
    this.isChecking = false;
  }

  /** Resolves to whether the object counts as imported, because a test takes it over. */
  async beforeCreate(call: Call, news: Props): Promise<boolean> {
    const { identity } = await call.operation.clusters.cluster({});
    // The plan may not have known the cluster, and so may have missed that another resource keeps this object.
    const object = objectOf(call, news);
    if (object && this.claims.rivalsOf(call, object, identity).some(isKeeping)) throw declaredTwice(object.name.label);
    return this.isTest && takesOverInTest(call, news);
  }

  beforeUpdate(call: Call, stored: Stored, news: Props): void {
    if (this.isTest) checkUpdateInTest(call, stored, news);
  }

  /** Returns whether the delete may go on. A test leaves what it has imported on the cluster. */
  beforeDelete(call: Call, stored: Stored): boolean {
    if (!this.isTest) return true;
    // This process may have written the resource in an earlier run of the test, and that claim would block the delete.
    call.operation.ownership.release(call, stored.inputs);
    return !stored.wasImported;
  }

  /** Whether another resource has the same object. The apply may have written that resource, or may never hear of it. */
  isStillWanted(call: Call, stored: Stored): boolean {
    const name = claimantOf(call, stored.inputs)?.name;
    const written = name ? call.operation.ownership.claimsOnSimilarNames(name, { identity: stored.cluster }) : [];
    if (written.some(({ objectId }) => objectId === stored.id)) return true;
    const object = objectOf(call, stored.inputs, stored.id);
    if (!object || this.claims.lacksSavedPlan) throw refusals.cannotReadPlan();
    return this.claims.rivalsOf(call, object, stored.cluster).some(isKeeping);
  }

  private approve(call: Call, stored: Stored, check?: () => PlanClaim | undefined): Approval {
    if (!this.isChecking) return { isRepeated: true };
    // This is asked first, because the new claim takes the place of the first plan's.
    const isRepeated = this.claims.earlierClaimsOf(call, stored).length > 0;
    return { isRepeated, claim: encodeClaim(check?.()) };
  }

  /** Fails a replacement that the user may not mean: one whose cause is still unknown, or one of a newly imported object. */
  private checkReplacement(call: Call, stored: Stored, { replaces, inputs }: Plan): void {
    const isInDoubt = !stored.isGone && replaces.every((field) => hasUnknown(inputs[field]));
    const object = objectOf(call, stored.inputs);
    if (object && isInDoubt && this.isChecking) throw refusals.mayBeUnchanged(object, replaces);
    if (this.imported.has(call.key)) throw refusals.importDiffers(replaces);
  }

  /** An apply that cannot read its first plan must not send a password over one that someone has set since that plan. */
  private refuseIfRotated(call: Call, { secrets }: WriteOnlyPlan): void {
    if (this.refreshed.has(call.key) || this.claims.seesFirstPlan || this.isTest) return;
    const rejected = secrets.find(({ reason }) => reason === "rejected" || reason === "drift");
    if (rejected) throw refusals.mayBeRotated(call.report.label, rejected.field);
  }
}
