// An apply deletes early, and never hears of the resources that do not change, so it cannot tell that an object is still
// wanted. A plan sees every resource. The guard therefore fails a plan that both declares and deletes one object.
import { randomUUID } from "node:crypto";
import type { Identity } from "../../cluster/identity";
import type { Call } from "../../lifecycle/call";
import { type ClaimExchange, declaredTwice, digestName } from "../../lifecycle/ownership";
import type { Stored } from "../../lifecycle/stored";
import { type Consequences, draftOf, type ObjectName } from "../../schema/definition";
import { type Props, withoutUndefined } from "../../util/json";
import type { CliCommand } from "./cliCommand";
import { compareClustersOf, isRemoval, monotonicMs, type PlanClaim, PlanClaims } from "./planClaims";
import {
  cannotTell,
  CLI_NOT_FOUND,
  type Conflict,
  mayBeDeclared,
  plannedElsewhere,
  stillDeclared,
  TARGETED,
} from "./refusals";
import { claimsInSavedPlan, SAVED } from "./savedPlan";

const PROCESS_KEY = randomUUID();

interface Subject {
  kind: string;
  name: ObjectName;
  id?: string;
}

/** A resource's own object, unless its name is not yet known. */
function subjectOf({ definition }: Call, inputs: Props, id?: string): Subject | undefined {
  const name = definition.identify(draftOf(definition, inputs));
  return name && { kind: definition.kind, name, id };
}

function claimOf(call: Call, action: PlanClaim["action"], { kind, name, id }: Subject, identity?: Identity): PlanClaim {
  const cluster = { ...identity, ...withoutUndefined(call.operation.clusters.expectedIdentity({})) };
  return {
    action,
    instance: call.key,
    name: digestName(kind, name),
    objectId: id,
    cluster,
    processKey: PROCESS_KEY,
    madeAt: monotonicMs(),
  };
}

/** A resource that has no object, such as the allowlist, loses nothing by another's delete either. */
const canShare = ({ definition }: Call): boolean => definition.takesOver === true || !definition.find;

export class Guard {
  private readonly claims: PlanClaims;
  private readonly startedAt = monotonicMs() - process.uptime() * 1000;
  /** The claims of the saved plan that this run applies. They are absent if its file cannot be read. */
  private readonly savedClaims?: PlanClaim[];
  /** The instances in state, and the labels of the tainted ones, that this process may go on to plan a create for. */
  private readonly replaced = new Set<string | undefined>();
  private isOn = true;

  /** Both are absent if the provider cannot see the CLI's process. */
  constructor(
    private readonly command?: CliCommand,
    private readonly exchange?: ClaimExchange<PlanClaim>,
  ) {
    this.savedClaims = command?.savedPlan === undefined ? [] : claimsInSavedPlan(command.savedPlan);
    this.claims = new PlanClaims(exchange, this.savedClaims);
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
    if (this.wasPlannedElsewhere(claim)) throw plannedElsewhere(call.operation.clusters.describe({}));
    if (this.isOn && !this.isSecondPlanOf(claim)) this.checkWanted(subject, claim);
    return claim;
  }

  keep(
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
  removeOthers(call: Call, stored: Stored, others: Consequences["removes"] = []): void {
    if (!this.isOn) return;
    for (const subject of others) {
      this.checkRemoval(subject, claimOf(call, "evict", subject, stored.cluster));
      this.refuseIfBlind(subject);
      if (this.command?.isTargeted) throw cannotTell(subject.name.label, TARGETED);
    }
  }

  /** The claim that this resource made in the plan which is now being applied. */
  firstPlanOf(call: Call, stored: Stored): PlanClaim | undefined {
    const subject = subjectOf(call, stored.inputs, stored.id);
    const claims = subject ? this.claims.onObjectOf(claimOf(call, "keep", subject)) : [];
    return claims.find(
      (claim) => claim.instance === call.key && !isRemoval(claim) && this.mayBeFromEarlierPhase(claim),
    );
  }

  /** Fails a create whose cluster, now that it has said who it is, has the object under a resource that the plan keeps. */
  refuseIfKept(call: Call, inputs: Props, identity: Identity): void {
    const subject = subjectOf(call, inputs);
    if (subject && this.isKept(claimOf(call, "create", subject, identity))) throw declaredTwice(subject.name.label);
  }

  /** Whether the plan that is being applied keeps this object under another resource. It is `undefined` if that is not known. */
  keepsObjectOf(call: Call, stored: Stored): boolean | undefined {
    const subject = subjectOf(call, stored.inputs, stored.id);
    return this.savedClaims && subject && this.isKept(claimOf(call, "delete", subject, stored.cluster));
  }

  /** An apply plans each change again, and that includes the delete which follows a `create_before_destroy`. */
  end(): void {
    this.isOn = false;
  }

  /** The processes of an apply's plan have all ended before the first of those that apply it starts. */
  private mayBeFromEarlierPhase({ madeAt }: PlanClaim): boolean {
    return this.command?.name !== "plan" && madeAt < this.startedAt;
  }

  /** An apply plans each create again, under a new instance. If this is another resource after all, its write is refused. */
  private isSecondPlanOf(create: PlanClaim): boolean {
    return this.claims
      .onObjectOf(create)
      .some(
        (other) =>
          other.action === "create" &&
          other.cluster.address === create.cluster.address &&
          this.mayBeFromEarlierPhase(other),
      );
  }

  /** Whether the saved plan was to create this object, but only at other addresses. */
  private wasPlannedElsewhere(create: PlanClaim): boolean {
    const addresses = this.claims
      .onObjectOf(create)
      .filter(({ action, madeAt }) => action === "create" && madeAt === SAVED)
      .map(({ cluster }) => cluster.address);
    return (
      addresses.length > 0 && addresses.every((address) => address !== undefined && address !== create.cluster.address)
    );
  }

  /** Returns the other resources' claims on an object of the same name. */
  private record(claim: PlanClaim): PlanClaim[] {
    this.claims.publish(claim);
    return this.claims.onObjectOf(claim).filter(({ instance }) => instance !== claim.instance);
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

  private isKept(claim: PlanClaim): boolean {
    const keepers = this.claims.onObjectOf(claim).filter(({ action }) => action === "keep" || action === "import");
    return keepers.some((other) => other.instance !== claim.instance && compareClustersOf(claim, other) === "same");
  }

  private refuseIfBlind({ name }: Subject): void {
    const reason = this.exchange ? this.exchange.whyBlind : CLI_NOT_FOUND;
    if (reason !== undefined) throw cannotTell(name.label, reason);
  }
}
