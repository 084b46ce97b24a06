// An apply deletes early, and never hears of the resources that do not change, so it cannot tell that an object is still
// wanted. A plan sees every resource. The guard therefore fails a plan that both declares and deletes one object.
import type { Identity } from "../../cluster/identity";
import type { Call } from "../../lifecycle/call";
import { type ClaimExchange, declaredTwice } from "../../lifecycle/claims";
import type { Plan } from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import type { Props } from "../../util/json";
import type { CliCommand } from "./cliCommand";
import { FirstPlan } from "./firstPlan";
import { claimOf, compareClustersOf, isRemoval, type PlanClaim, type Subject, subjectOf } from "./planClaims";
import {
  cannotTell,
  CLI_NOT_FOUND,
  type Conflict,
  importDiffers,
  mayBeDeclared,
  plannedElsewhere,
  stillDeclared,
  TARGETED,
} from "./refusals";

/** A resource that has no object, such as the allowlist, loses nothing by another's delete either. */
const canShare = ({ definition }: Call): boolean => definition.takesOver === true || !definition.find;

export class Guard {
  readonly firstPlan: FirstPlan;
  /** The instances in state, and the labels of the tainted ones, that this process may go on to plan a create for. */
  private readonly replaced = new Set<string | undefined>();
  private isOn = true;

  /** Both are absent if the provider cannot see the CLI's process. */
  constructor(
    private readonly command?: CliCommand,
    private readonly exchange?: ClaimExchange<PlanClaim>,
  ) {
    this.firstPlan = new FirstPlan(command, exchange);
  }

  /** The plan of a tainted resource is that of a new one, so only its refresh shows that it is in state. */
  noteUnfinished(call: Call, stored: Stored): void {
    this.replaced.add(subjectOf(call, stored.inputs)?.name.label);
  }

  create(call: Call, inputs: Props, identity: Identity | undefined): PlanClaim | undefined {
    const subject = subjectOf(call, inputs);
    if (!subject) return undefined;
    const isInState = this.replaced.has(call.key) || this.replaced.has(subject.name.label);
    const claim = { ...claimOf(call, "create", subject, identity), sharesObject: isInState && canShare(call) };
    if (this.firstPlan.createsElsewhere(claim)) throw plannedElsewhere(call.operation.clusters.describe({}));
    if (this.isOn && !this.firstPlan.hasCreate(claim)) this.checkWanted(subject, claim);
    return claim;
  }

  /** Checks the plan of a resource that is in state. Returns the claim on its object, if it keeps that. */
  change(
    call: Call,
    stored: Stored,
    plan: Plan,
    isImported: boolean,
    unknownArguments: string[],
  ): PlanClaim | undefined {
    if (plan.action === "replace") {
      if (isImported) throw importDiffers(plan.replaces);
      this.remove(call, stored);
      return undefined;
    }
    const claim = this.keep(call, plan.inputs, stored, isImported, unknownArguments);
    this.removeOthers(call, stored, plan.removes);
    return claim;
  }

  private keep(
    call: Call,
    inputs: Props,
    stored: Stored,
    isImported: boolean,
    unknownArguments: string[],
  ): PlanClaim | undefined {
    const subject = subjectOf(call, inputs, stored.id);
    if (!subject || !this.isOn) return undefined;
    const sharesObject = !isImported && canShare(call);
    const claim = {
      ...claimOf(call, isImported ? "import" : "keep", subject, stored.cluster),
      sharesObject,
      unknownArguments,
    };
    if (sharesObject) this.replaced.add(call.key);
    this.checkWanted(subject, claim);
    return claim;
  }

  remove(call: Call, stored: Stored): void {
    const subject = subjectOf(call, stored.inputs, stored.id);
    if (!subject || stored.isGone || !this.isOn) return;
    this.checkRemoval(subject, claimOf(call, "delete", subject, stored.cluster));
    // A resource that has no object has nothing to lose.
    if (call.definition.find) this.refuseIfBlind(subject);
  }

  /** Records the objects of other kinds that an update is to remove. */
  private removeOthers(call: Call, stored: Stored, others: Plan["removes"]): void {
    if (!this.isOn) return;
    for (const subject of others) {
      this.checkRemoval(subject, claimOf(call, "evict", subject, stored.cluster));
      this.refuseIfBlind(subject);
      if (this.command?.isTargeted) throw cannotTell(subject.name.label, TARGETED);
    }
  }

  /** An apply plans each change again, and that includes the delete which follows a `create_before_destroy`. */
  end(): void {
    this.isOn = false;
  }

  /** Returns the other resources' claims on an object of the same name. */
  private record(claim: PlanClaim): PlanClaim[] {
    const { claims } = this.firstPlan;
    claims.publish(claim);
    return this.firstPlan.onObjectOf(claim).filter(({ instance }) => instance !== claim.instance);
  }

  private checkWanted(subject: Subject, wanted: PlanClaim): void {
    const others = this.record(wanted);
    for (const removal of others.filter(isRemoval)) this.refuseConflict(subject, { removal, wanted });
    const isDuplicate = (other: PlanClaim): boolean => !isRemoval(other) && compareClustersOf(wanted, other) === "same";
    if (others.some(isDuplicate)) throw declaredTwice(subject.name.label);
  }

  private checkRemoval(subject: Subject, removal: PlanClaim): void {
    const others = this.record(removal).filter((other) => !isRemoval(other));
    for (const wanted of others) this.refuseConflict(subject, { removal, wanted });
  }

  private refuseConflict({ kind, name }: Subject, conflict: Conflict): void {
    const { removal, wanted } = conflict;
    // After a failed `create_before_destroy`, state has the old resource beside the new one. No `moved` block can name it.
    const keepsAnother = wanted.action === "keep" && wanted.objectId !== removal.objectId;
    if (removal.action === "delete" && (wanted.sharesObject || keepsAnother)) return;
    const verdict = compareClustersOf(removal, wanted);
    const isNew = wanted.action === "create";
    if (verdict === "same") throw stillDeclared(kind, name.label, conflict);
    // Clusters that share a certificate often have the same accounts, so what state has long had there is no ground for doubt.
    const isChanging = wanted.action === "import" || removal.action === "evict";
    const isInDoubt = isNew || (isChanging && wanted.objectId === removal.objectId);
    if (verdict === "unclear" && isInDoubt) throw mayBeDeclared(kind, name.label, conflict);
  }

  private refuseIfBlind({ name }: Subject): void {
    const reason = this.exchange ? this.exchange.whyBlind : CLI_NOT_FOUND;
    if (reason !== undefined) throw cannotTell(name.label, reason);
  }
}
