// An apply deletes early, and never hears of the resources that do not change, so it cannot tell that an object is still
// wanted. A plan sees every resource. The guard therefore fails a plan that both declares and deletes one object.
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

/** A resource's own object, unless its name is not yet known. */
function objectOf({ definition }: Call, inputs: Props, id?: string): ClusterObject | undefined {
  const name = objectNameOf(definition, inputs);
  return name && { kind: definition.kind, name, id };
}

/** A resource that has no object, such as the allowlist, loses nothing by another's delete either. */
const allowsDuplicates = ({ definition }: Call): boolean => definition.takesOver === true || !definition.find;

function refuseConflict(object: ClusterObject, removal: PlanClaim<Removal>, need: PlanClaim<Need>): void {
  if (removal.instance === need.instance) return;
  // After a failed `create_before_destroy`, state has the old resource beside the new one. No `moved` block can name it.
  const keepsAnother = need.action === "keep" && need.objectId !== removal.objectId;
  if (removal.action === "delete" && (need.sharesObject || keepsAnother)) return;
  const verdict = compareClustersOf(removal, need);
  if (verdict === "same") throw refusals.stillDeclared(object, removal, need);
  // Clusters that share a certificate often have the same accounts, so what state has long had there is no ground for doubt.
  const isChanging = need.action === "import" || removal.action === "evict";
  const isInDoubt = need.action === "create" || (isChanging && need.objectId === removal.objectId);
  if (verdict === "unclear" && isInDoubt) throw refusals.mayBeDeclared(object, removal);
}

/** Whether a claim is another resource's, on the same cluster. */
const isRival = (other: Subject, subject: Subject): boolean =>
  other.instance !== subject.instance && compareClustersOf(subject, other) === "same";

/** An apply plans each create again, under a new instance. */
const isEarlierCreate = ({ action, phase, cluster }: PlanClaim, subject: Subject): boolean =>
  action === "create" && phase !== "current" && cluster.address === subject.cluster.address;

export class ConflictCheck {
  private readonly claims: PlanClaims;
  private isOn: boolean;

  /** Both are absent if the provider cannot see the CLI's process. */
  constructor(
    private readonly command?: CliCommand,
    private readonly exchange?: ClaimExchange<SharedClaim>,
  ) {
    this.claims = new PlanClaims(command, exchange);
    // One process may serve all the plans of a test, and nothing tells it where one ends. No object is at stake, because a
    // test deletes only what it has made, and would do so at its end anyway.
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
    // If this is another resource after all, its write is refused.
    const isRepeated = creates.some((claim) => isEarlierCreate(claim, subject));
    if (isRepeated || !this.isOn) return undefined;
    return this.need(object, subject, { action: "create", sharesObject: isInState && allowsDuplicates(call) });
  }

  /** Checks the plan of a resource that is in state. Returns the claim on its object, if it keeps that. */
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

  /** Whether `firstClaimOf` would find the claim of an earlier plan, if there had been one. */
  get seesFirstPlan(): boolean {
    if (this.command?.name === "plan") return true;
    const isShared = this.exchange !== undefined && this.exchange.unavailableReason === undefined;
    return isShared && this.command?.name === "apply" && !this.claims.lacksSavedPlan;
  }

  /** The claim that the plan which is being applied has made for this resource. */
  firstClaimOf(call: Call, stored: Stored): Need | undefined {
    const object = objectOf(call, stored.inputs, stored.id);
    const needs = object ? this.claims.onObjectOf(subjectOf(call, object)).needs : [];
    return needs.find(({ instance, phase }) => instance === call.key && phase !== "current");
  }

  /** Whether this is the plan that an apply makes again, as far as the claims tell. A new resource has no ID. */
  hasPlanned(call: Call, inputs: Props, id?: string): boolean {
    if (!this.isOn) return true;
    const object = objectOf(call, inputs, id);
    if (!object || this.command?.name === "plan") return false;
    const subject = subjectOf(call, object);
    const { needs, removals } = this.claims.onObjectOf(subject);
    if (id === undefined) return needs.some((need) => isEarlierCreate(need, subject));
    return [...needs, ...removals].some(({ instance, phase }) => instance === call.key && phase !== "current");
  }

  /** Fails a create whose cluster, now that it has said who it is, has the object under a resource that the plan keeps. */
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

  /** A replacement deletes its object too, and keeps its resource. */
  private deleteObject(call: Call, stored: Stored): PlanClaim | undefined {
    const object = objectOf(call, stored.inputs, stored.id);
    return object && !stored.isGone && this.isOn ? this.remove(call, object, stored, "delete") : undefined;
  }

  private isKept(subject: Subject): boolean {
    return this.claims.onObjectOf(subject).needs.some((other) => other.action !== "create" && isRival(other, subject));
  }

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

  private remove(call: Call, object: ClusterObject, stored: Stored, action: Removal["action"]): PlanClaim {
    // Each object that a resource removes has a claim of its own.
    const subject = { ...subjectOf(call, object, stored.cluster), owner: `${call.key} ${object.id ?? ""}` };
    const claim = this.claims.publish(subject, { action });
    for (const need of this.claims.onObjectOf(claim).needs) refuseConflict(object, claim, need);

    // A resource that has no object has nothing to lose.
    if (action === "delete" && !call.definition.find) return claim;
    const unavailableReason = this.exchange ? this.exchange.unavailableReason : refusals.CLI_NOT_FOUND;
    if (unavailableReason !== undefined) throw refusals.cannotTell(object, unavailableReason);
    if (action === "evict" && this.command?.isTargeted) throw refusals.cannotTell(object, refusals.TARGETED);
    this.claimKind(originOf(call, stored.cluster), object.kind, "remove");
    return claim;
  }
}
