import { type Props, UNKNOWN } from "../util/json";
import { changedPaths, fieldsOf } from "./plan";
import type { Resource } from "../hosts/pulumi/call";
import { type Failure, failure, garbledReason, isGarbled, validate } from "../schema/validate";

export interface Circumstances {
  /** The inputs in state, or the values of the object that is being adopted. */
  olds?: Props;
  importing?: boolean;
  /** Without it, the review gives no warnings. */
  warn?: (text: string) => void;
}

/** Applies the rules that need more than one value, and gives the resource's warnings. */
export function review(resource: Resource, draft: Props, circumstances: Circumstances): Failure[] {
  const silence = (): undefined => undefined;
  const { olds, importing = false, warn = silence } = circumstances;
  const changed = fieldsOf(changedPaths(resource, olds ?? {}, draft));
  const failures: Failure[] = [];
  for (const property of changed.filter((field) => isGarbled(draft[field]))) {
    const reason = garbledReason(resource.rule(property)?.meta()?.reader);
    // A cluster may hold such text already. An import compares it with the cluster's, and refuses to write it.
    if (!olds && importing) warn(`${property} ${reason}`);
    else failures.push(failure(property, reason));
  }
  for (const field of changed.filter((name) => resource.isAlwaysSecret(name))) {
    if (typeof draft[field] !== "string" || !/[\r\n]$/.test(draft[field])) continue;
    warn(
      `${field} ends in a line break, as \`echo\` and most files leave one. It is sent as it is, so nobody could type it.`,
    );
  }
  resource.definition.review?.(draft, {
    olds,
    importing,
    wording: resource.operation.clusters.sources.wording,
    fail: (property, reason) => failures.push(failure(property, reason)),
    // A resource that does not change has had its warnings already.
    warn: olds && changed.length === 0 ? silence : warn,
  });
  return failures;
}

/** Stands in for the inputs that have failed their own rules, so that no other rule fails for them too. */
export const asUnknown = (failures: Failure[]): Props =>
  Object.fromEntries(failures.map(({ property = "" }) => [property, UNKNOWN]));

/** Why no object could be made from these values, although one that exists may have them. */
export function obstacleToCreating(resource: Resource, values: Props): string | undefined {
  const { inputs, failures } = validate(resource.definition.inputs, {}, resource.draft(values));
  const [first] = [...failures, ...review(resource, resource.draft({ ...inputs, ...asUnknown(failures) }), {})];
  return first?.reason;
}
