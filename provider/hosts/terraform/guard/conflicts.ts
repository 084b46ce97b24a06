// An apply runs its deletes early, and the provider never hears of the resources that do not change. So an apply cannot tell
// that an object is still wanted. A plan sees every resource, so each one claims its object there, and the plan fails if it
// both declares and deletes one object.
import type { Identity } from "../../../cluster/identity";
import type { Call } from "../../../lifecycle/call";
import { declaredTwice } from "../../../lifecycle/claims";
import type { Plan } from "../../../lifecycle/plan";
import type { Stored } from "../../../lifecycle/stored";
import type { ClusterObject } from "../../../schema/objects";
import type { Decisions, Need, PlanClaim, PlanClaims, Removal, Subject } from "./planClaims";
import { compareClustersOf, isNeed, isRemoval, isRival, objectOf, originOf, subjectOf } from "./planClaims";
import * as refusals from "./refusals";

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

export class ConflictCheck {
  /** `isTargeted` is set if the plan leaves resources out. */
  constructor(
    private readonly claims: PlanClaims,
    private readonly isTargeted: boolean,
  ) {}

  /** Whether an earlier plan of this apply has this create. It fails if a saved plan has it for another cluster. */
  repeatsCreate(call: Call, plan: Plan, identity: Identity | undefined): boolean {
    const object = objectOf(call, plan.inputs);
    if (!object) return false;
    const subject = subjectOf(call, object, identity);
    const creates = this.claims.onObjectOf(subject).filter(({ action }) => action === "create");
    const { address } = subject.cluster;
    const savedAt = creates.filter(({ phase }) => phase === "saved").map(({ cluster }) => cluster.address);
    if (savedAt.length > 0 && savedAt.every((other) => other !== undefined && other !== address)) {
      throw refusals.plannedElsewhere(call.operation.clusters.settings.describe({}));
    }
    // Each plan of a create has a new instance, so the name and the address have to do. This may therefore be a second
    // resource with the same name. The apply then refuses its create.
    return creates.some(({ phase, cluster }) => phase !== "current" && cluster.address === address);
  }

  /** Checks the plan of a create, and returns its claim. `isInState` is set if it replaces a resource of the same name. */
  create(call: Call, plan: Plan, identity: Identity | undefined, isInState: boolean): PlanClaim | undefined {
    const { kind } = call.definition;
    const object = objectOf(call, plan.inputs);
    if (object) {
      const sharesObject = isInState && allowsDuplicates(call);
      return this.need(object, subjectOf(call, object, identity), {
        action: "create",
        sharesObject,
        plannedAt: call.now(),
      });
    }
    // A name that is not known yet may turn out to be the name of an object that the same plan removes.
    if (this.claims.publishOnKind(originOf(call, identity), kind, "createUnnamed")) throw refusals.mayBeRenamed(kind);
    return undefined;
  }

  /** Checks the plan of a resource that is in state. Returns its claim, unless the plan replaces its object. */
  change(call: Call, stored: Stored, plan: Plan, isImported: boolean, decisions: Decisions): PlanClaim | undefined {
    if (plan.action === "replace") {
      this.deleteObject(call, stored);
      return undefined;
    }
    const object = objectOf(call, plan.inputs, stored.id);
    if (!object) return undefined;
    const sharesObject = !isImported && allowsDuplicates(call);
    const need: Need = { action: isImported ? "import" : "keep", sharesObject, plannedAt: call.now(), ...decisions };
    const claim = this.need(object, subjectOf(call, object, stored.cluster), need);
    for (const other of plan.removes) this.remove(call, other, stored, "evict");
    return claim;
  }

  /** Checks the plan of a delete. Returns the claim on its object. */
  delete(call: Call, stored: Stored): PlanClaim | undefined {
    const claim = this.deleteObject(call, stored);
    const object = objectOf(call, stored.inputs);
    if (claim && object && this.isTargeted) throw refusals.cannotTell(object, refusals.TARGETED_DELETE);
    return claim;
  }

  /** Claims the removal of a resource's own object, for a delete or a replacement. */
  private deleteObject(call: Call, stored: Stored): PlanClaim | undefined {
    const object = objectOf(call, stored.inputs, stored.id);
    return object && !stored.isGone ? this.remove(call, object, stored, "delete") : undefined;
  }

  /** Claims an object, and fails if another resource removes or declares it. */
  private need(object: ClusterObject, subject: Subject, need: Need): PlanClaim<Need> {
    const claim = this.claims.publish(subject, need);
    const claims = this.claims.onObjectOf(claim);
    for (const removal of claims.filter(isRemoval)) refuseConflict(object, removal, claim);
    if (claims.some((other) => isNeed(other) && isRival(other, claim))) throw declaredTwice(object.name.label);
    return claim;
  }

  /** Claims the removal of an object. It fails if another resource needs the object, or if the guard cannot tell. */
  private remove(call: Call, object: ClusterObject, stored: Stored, action: Removal["action"]): PlanClaim {
    // Each object that a resource removes has a claim of its own.
    const subject = { ...subjectOf(call, object, stored.cluster), owner: `${call.key} ${object.id ?? ""}` };
    const claim = this.claims.publish(subject, { action });
    for (const need of this.claims.onObjectOf(claim).filter(isNeed)) refuseConflict(object, claim, need);

    // The allowlist and the monitor own nothing on the cluster, so their delete needs no certainty.
    if (action === "delete" && !call.definition.find) return claim;
    const { unavailableReason } = this.claims;
    if (unavailableReason !== undefined) throw refusals.cannotTell(object, unavailableReason);
    if (action === "evict" && this.isTargeted) throw refusals.cannotTell(object, refusals.TARGETED);
    if (this.claims.publishOnKind(originOf(call, stored.cluster), object.kind, "remove"))
      throw refusals.mayBeRenamed(object.kind);
    return claim;
  }
}
