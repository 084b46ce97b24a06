// An apply runs its deletes early, and the provider never hears of the resources that do not change. So an apply cannot tell
// that an object is still wanted. A plan sees every resource, so each one claims its object there, and the plan fails if it
// both declares and deletes one object.
import type { Identity } from "../../../cluster/identity";
import type { Call } from "../../../lifecycle/call";
import { type ClaimExchange, declaredTwice } from "../../../lifecycle/claims";
import type { Plan } from "../../../lifecycle/plan";
import type { Stored } from "../../../lifecycle/stored";
import { type ClusterObject, objectNameOf } from "../../../schema/definition";
import { hasUnknown, type Props } from "../../../util/json";
import type { CliCommand } from "./cliCommand";
import {
  compareClustersOf,
  type Decisions,
  type Need,
  type Origin,
  originOf,
  type PlanClaim,
  PlanClaims,
  type Removal,
  type SharedClaim,
  type Subject,
  subjectOf,
} from "./planClaims";
import * as refusals from "./refusals";

/** The object that a resource stands for. There is none while its name is unknown. */
function objectOf({ definition }: Call, inputs: Props, id?: string): ClusterObject | undefined {
  const name = objectNameOf(definition, inputs);
  return name && { kind: definition.kind, name, id };
}

/**
 * Whether it is harmless to delete one of two resources that stand for one object. The delete of a resource that takes over
 * its object leaves that object to the other one. The allowlist and the monitor own nothing on the cluster.
 */
const allowsDuplicates = ({ definition }: Call): boolean => definition.takesOver === true || !definition.find;

/** Fails if one resource removes an object that another resource needs. */
function refuseConflict(object: ClusterObject, removal: PlanClaim<Removal>, need: PlanClaim<Need>): void {
  if (removal.instance === need.instance) return;
  // A failed `create_before_destroy` leaves the old resource in state beside the new one, with another object ID. Its delete
  // must be allowed, because no `moved` block can name it.
  const keepsAnother = need.action === "keep" && need.objectId !== removal.objectId;
  if (removal.action === "delete" && (need.sharesObject || keepsAnother)) return;
  const verdict = compareClustersOf(removal, need);
  if (verdict === "same") throw refusals.stillDeclared(object, removal, need);
  // Two clusters may share a certificate and usernames. So refuse only if this plan creates the account, or if it imports or
  // evicts one that has the same ID. Do not refuse if it merely keeps the account.
  const isChanging = need.action === "import" || removal.action === "evict";
  const isInDoubt = need.action === "create" || (isChanging && need.objectId === removal.objectId);
  if (verdict === "unclear" && isInDoubt) throw refusals.mayBeDeclared(object, removal);
}

/** Whether a claim comes from another resource on the same cluster. */
const isRival = (other: Subject, subject: Subject): boolean =>
  other.instance !== subject.instance && compareClustersOf(subject, other) === "same";

/** Whether a claim is the first plan of this create. The second plan has a new instance, so only the address can tell. */
const isEarlierCreate = ({ action, phase, cluster }: PlanClaim, subject: Subject): boolean =>
  action === "create" && phase !== "current" && cluster.address === subject.cluster.address;

export class ConflictCheck {
  private readonly claims: PlanClaims;
  private isOn: boolean;

  /** Both arguments are absent if the provider cannot see the CLI's process. */
  constructor(
    private readonly command?: CliCommand,
    private readonly exchange?: ClaimExchange<SharedClaim>,
  ) {
    this.claims = new PlanClaims(command, exchange);
    // The check is off under `terraform test`, where one process may serve many plans and cannot tell where each one ends. That
    // is safe, because a test deletes only what it has made.
    this.isOn = command?.name !== "test";
  }

  /** Checks the plan of a create, and returns its claim. `isInState` is set if it replaces a resource of the same name. */
  create(call: Call, plan: Plan, identity: Identity | undefined, isInState: boolean): PlanClaim | undefined {
    const object = objectOf(call, plan.inputs);
    if (!object) {
      if (this.isOn) this.claimKind(originOf(call, identity), call.definition.kind, "createUnnamed");
      return undefined;
    }
    const subject = subjectOf(call, object, identity);
    const creates = this.claims.onObjectOf(subject).needs.filter(({ action }) => action === "create");
    const { address } = subject.cluster;

    const savedAt = creates.filter(({ phase }) => phase === "saved").map(({ cluster }) => cluster.address);
    if (savedAt.length > 0 && savedAt.every((other) => other !== undefined && other !== address)) {
      throw refusals.plannedElsewhere(call.operation.clusters.describe({}));
    }
    // This may be a second resource with the same name. The apply then refuses its create.
    const isRepeated = creates.some((claim) => isEarlierCreate(claim, subject));
    if (isRepeated || !this.isOn) return undefined;
    return this.need(object, subject, { action: "create", sharesObject: isInState && allowsDuplicates(call) });
  }

  /** Checks the plan of a resource that is in state. Returns its claim, unless the plan replaces its object. */
  change(call: Call, stored: Stored, plan: Plan, isImported: boolean, decisions: Decisions): PlanClaim | undefined {
    if (plan.action === "replace") {
      const isInDoubt = !stored.isGone && plan.replaces.every((field) => hasUnknown(plan.inputs[field]));
      const replaced = objectOf(call, stored.inputs);
      if (replaced && isInDoubt && this.isOn) throw refusals.mayBeUnchanged(replaced, plan.replaces);
      if (isImported) throw refusals.importDiffers(plan.replaces);
      this.deleteObject(call, stored);
      return undefined;
    }
    const object = objectOf(call, plan.inputs, stored.id);
    if (!object || !this.isOn) return undefined;
    const sharesObject = !isImported && allowsDuplicates(call);
    const need: Need = { action: isImported ? "import" : "keep", sharesObject, ...decisions };
    const claim = this.need(object, subjectOf(call, object, stored.cluster), need);
    for (const other of plan.removes) this.remove(call, other, stored, "evict");
    return claim;
  }

  /** Checks the plan of a delete. Returns the claim on its object. */
  delete(call: Call, stored: Stored): PlanClaim | undefined {
    const claim = this.deleteObject(call, stored);
    const object = objectOf(call, stored.inputs);
    if (claim && object && this.command?.isTargeted) throw refusals.cannotTell(object, refusals.TARGETED_DELETE);
    return claim;
  }

  turnOff(): void {
    this.isOn = false;
  }

  /** Whether this process can read the claims of an earlier plan. If it can and finds none, there was no earlier plan. */
  get seesFirstPlan(): boolean {
    if (this.command?.name === "plan") return true;
    const isShared = this.exchange !== undefined && this.exchange.unavailableReason === undefined;
    return isShared && this.command?.name === "apply" && !this.claims.lacksSavedPlan;
  }

  /** The claim that this resource made in the plan that is now being applied. */
  firstClaimOf(call: Call, stored: Stored): Need | undefined {
    const object = objectOf(call, stored.inputs, stored.id);
    const needs = object ? this.claims.onObjectOf(subjectOf(call, object)).needs : [];
    return needs.find(({ instance, phase }) => instance === call.key && phase !== "current");
  }

  /** Whether the claims show that an apply is planning this resource for the second time. A new resource has no `id`. */
  hasPlanned(call: Call, inputs: Props, id?: string): boolean {
    if (!this.isOn) return true;
    const object = objectOf(call, inputs, id);
    if (!object || this.command?.name === "plan") return false;
    const subject = subjectOf(call, object);
    const { needs, removals } = this.claims.onObjectOf(subject);
    if (id === undefined) return needs.some((need) => isEarlierCreate(need, subject));
    return [...needs, ...removals].some(({ instance, phase }) => instance === call.key && phase !== "current");
  }

  /** Fails a create if the plan keeps the same object under another resource. The plan may not have known the cluster. */
  refuseIfKept(call: Call, inputs: Props, identity: Identity): void {
    const object = objectOf(call, inputs);
    if (object && this.isKept(subjectOf(call, object, identity))) throw declaredTwice(object.name.label);
  }

  /** Whether the plan that is being applied keeps this resource's object under another resource. */
  keepsObjectOf(call: Call, stored: Stored): boolean {
    const object = objectOf(call, stored.inputs, stored.id);
    if (!object || this.claims.lacksSavedPlan) throw refusals.cannotReadPlan();
    return this.isKept(subjectOf(call, object, stored.cluster));
  }

  declares(call: Call, object: ClusterObject): boolean {
    const subject = subjectOf(call, object);
    const { needs } = this.claims.onObjectOf(subject);
    return needs.some((need) => need.name.label === subject.name.label && isRival(need, subject));
  }

  plansToDelete(call: Call, object: ClusterObject, cluster: Identity): boolean {
    const subject = subjectOf(call, object, cluster);
    return this.claims.onObjectOf(subject).removals.some((removal) => isRival(removal, subject));
  }

  /** Claims the removal of a resource's own object, for a delete or a replacement. */
  private deleteObject(call: Call, stored: Stored): PlanClaim | undefined {
    const object = objectOf(call, stored.inputs, stored.id);
    return object && !stored.isGone && this.isOn ? this.remove(call, object, stored, "delete") : undefined;
  }

  private isKept(subject: Subject): boolean {
    return this.claims.onObjectOf(subject).needs.some((other) => other.action !== "create" && isRival(other, subject));
  }

  /** Claims an object, and fails if another resource removes or declares it. */
  private need(object: ClusterObject, subject: Subject, need: Need): PlanClaim<Need> {
    const claim = this.claims.publish(subject, need);
    const { needs, removals } = this.claims.onObjectOf(claim);
    for (const removal of removals) refuseConflict(object, removal, claim);
    if (needs.some((other) => isRival(other, claim))) throw declaredTwice(object.name.label);
    return claim;
  }

  /** A name that is not known yet may turn out to be the name of an object that the same plan removes. */
  private claimKind(origin: Origin, kind: string, action: "createUnnamed" | "remove"): void {
    if (this.claims.publishOnKind(origin, kind, action)) throw refusals.mayBeRenamed(kind);
  }

  /** Claims the removal of an object. It fails if another resource needs the object, or if the guard cannot tell. */
  private remove(call: Call, object: ClusterObject, stored: Stored, action: Removal["action"]): PlanClaim {
    // Each object that a resource removes has a claim of its own.
    const subject = { ...subjectOf(call, object, stored.cluster), owner: `${call.key} ${object.id ?? ""}` };
    const claim = this.claims.publish(subject, { action });
    for (const need of this.claims.onObjectOf(claim).needs) refuseConflict(object, claim, need);

    // The allowlist and the monitor own nothing on the cluster, so their delete needs no certainty.
    if (action === "delete" && !call.definition.find) return claim;
    const unavailableReason = this.exchange ? this.exchange.unavailableReason : refusals.CLI_NOT_FOUND;
    if (unavailableReason !== undefined) throw refusals.cannotTell(object, unavailableReason);
    if (action === "evict" && this.command?.isTargeted) throw refusals.cannotTell(object, refusals.TARGETED);
    this.claimKind(originOf(call, stored.cluster), object.kind, "remove");
    return claim;
  }
}
