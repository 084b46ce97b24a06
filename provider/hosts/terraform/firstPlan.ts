// What a process of an apply can learn of the plan that it carries out. The CLI shows it nothing of that plan, so it goes by
// the claims that the plan has left in the shared folder or in its file.
import type { Identity } from "../../cluster/identity";
import type { Call } from "../../lifecycle/call";
import { type ClaimExchange, ClaimStore, declaredTwice, sameObject } from "../../lifecycle/claims";
import type { Stored } from "../../lifecycle/stored";
import type { Props } from "../../util/json";
import type { CliCommand } from "./cliCommand";
import { claimOf, compareClustersOf, isRemoval, monotonicMs, type PlanClaim, subjectOf } from "./planClaims";
import { claimsInSavedPlan, SAVED } from "./savedPlan";

export class FirstPlan {
  /** All claims of the run, and those of the saved plan that it applies. */
  readonly claims: ClaimStore<PlanClaim>;
  private readonly isReadable: boolean;
  private readonly startedAt = monotonicMs() - process.uptime() * 1000;

  constructor(
    private readonly command?: CliCommand,
    exchange?: ClaimExchange<PlanClaim>,
  ) {
    const saved = command?.savedPlan === undefined ? [] : claimsInSavedPlan(command.savedPlan);
    this.isReadable = saved !== undefined;
    this.claims = new ClaimStore(exchange, (claim) => claim);
    for (const claim of saved ?? []) this.claims.add(claim);
  }

  /** The claims on an object of this name, on any cluster. */
  onObjectOf(claim: PlanClaim): PlanClaim[] {
    return this.claims.onSimilarNames(claim.name).filter((other) => sameObject(other, claim));
  }

  /** The claim that the plan has made for this resource. */
  claimFor(call: Call, stored: Stored): PlanClaim | undefined {
    const subject = subjectOf(call, stored.inputs, stored.id);
    const claims = subject ? this.onObjectOf(claimOf(call, "keep", subject)) : [];
    return claims.find((claim) => claim.instance === call.key && !isRemoval(claim) && this.mayHaveMade(claim));
  }

  /** An apply plans each create again, under a new instance. If this is another resource after all, its write is refused. */
  hasCreate(create: PlanClaim): boolean {
    return this.createsOf(create).some(
      (other) => other.cluster.address === create.cluster.address && this.mayHaveMade(other),
    );
  }

  /** Whether a saved plan was to create this object, but only at other addresses. */
  createsElsewhere(create: PlanClaim): boolean {
    const saved = this.createsOf(create).filter(({ madeAt }) => madeAt === SAVED);
    const isElsewhere = ({ cluster: { address } }: PlanClaim): boolean =>
      address !== undefined && address !== create.cluster.address;
    return saved.length > 0 && saved.every(isElsewhere);
  }

  /** Fails a create whose cluster, now that it has said who it is, has the object under a resource that the plan keeps. */
  refuseIfKept(call: Call, inputs: Props, identity: Identity): void {
    const subject = subjectOf(call, inputs);
    if (subject && this.keeps(claimOf(call, "create", subject, identity))) throw declaredTwice(subject.name.label);
  }

  /** Whether the plan keeps this object under another resource. The answer is `undefined` if the plan cannot be read. */
  keepsObjectOf(call: Call, stored: Stored): boolean | undefined {
    const subject = subjectOf(call, stored.inputs, stored.id);
    return this.isReadable && subject ? this.keeps(claimOf(call, "delete", subject, stored.cluster)) : undefined;
  }

  /** The processes of an apply's plan have all ended before the first of those that apply it starts. */
  private mayHaveMade({ madeAt }: PlanClaim): boolean {
    return this.command?.name !== "plan" && madeAt < this.startedAt;
  }

  private createsOf(claim: PlanClaim): PlanClaim[] {
    return this.onObjectOf(claim).filter(({ action }) => action === "create");
  }

  private keeps(claim: PlanClaim): boolean {
    const keepers = this.onObjectOf(claim).filter(({ action }) => action === "keep" || action === "import");
    return keepers.some((other) => other.instance !== claim.instance && compareClustersOf(claim, other) === "same");
  }
}
