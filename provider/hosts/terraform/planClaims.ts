// What the processes of one run have planned for which objects. A claim holds digests and no names.
import { randomUUID } from "node:crypto";
import { compareClusters, type Identity, type Verdict } from "../../cluster/identity";
import type { Call } from "../../lifecycle/call";
import { type Claim, digestName } from "../../lifecycle/claims";
import { type ObjectName, objectNameOf } from "../../schema/definition";
import { type Props, withoutUndefined } from "../../util/json";

export interface PlanClaim extends Claim {
  /** `evict` is a removal by another resource's update, such as an allowlist's. */
  action: "create" | "import" | "keep" | "delete" | "evict";
  /** The resource that has made the claim. Each plan of a new resource has another instance. */
  instance: string;
  /** Set if the resource is in state, and the object stays as long as one of the resources that have it does. */
  sharesObject?: boolean;
  /** For a resource that is kept: the arguments that its plan did not wholly know. */
  unknownArguments?: string[];
  /** As much as the state and the settings tell. */
  cluster: Partial<Identity>;
  /** Stands for the provider block, whose address a plan may not know. */
  processKey: string;
  /** When the claim was made, by the system's monotonic clock. */
  madeAt: number;
}

export const monotonicMs = (): number => Number(process.hrtime.bigint() / 1_000_000n);

const PROCESS_KEY = randomUUID();

/** An object that a claim is about. */
export interface Subject {
  kind: string;
  name: ObjectName;
  id?: string;
}

/** A resource's own object, unless its name is not yet known. */
export function subjectOf({ definition }: Call, inputs: Props, id?: string): Subject | undefined {
  const name = objectNameOf(definition, inputs);
  return name && { kind: definition.kind, name, id };
}

export function claimOf(
  call: Call,
  action: PlanClaim["action"],
  { kind, name, id }: Subject,
  identity?: Identity,
): PlanClaim {
  const cluster = { ...identity, ...withoutUndefined(call.operation.clusters.expectedIdentity({})) };
  return {
    action,
    instance: call.key,
    // Each object that a resource removes has a claim of its own.
    owner: action === "delete" || action === "evict" ? `${call.key} ${id ?? ""}` : call.key,
    isNew: action === "create",
    name: digestName(kind, name),
    objectId: id,
    cluster,
    processKey: PROCESS_KEY,
    madeAt: monotonicMs(),
  };
}

export const isRemoval = ({ action }: PlanClaim): boolean => action === "delete" || action === "evict";

export function compareClustersOf(a: PlanClaim, b: PlanClaim): Verdict {
  const hasSameAddress = a.cluster.address !== undefined && a.cluster.address === b.cluster.address;
  return hasSameAddress || a.processKey === b.processKey ? "same" : compareClusters(a.cluster, b.cluster);
}
