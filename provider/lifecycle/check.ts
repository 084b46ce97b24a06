import { ElementError } from "../client/errors";
import { hasUnknown, omit, pick, type Props, sameJson, withoutUndefined } from "../util/json";
import { copyPaths } from "../util/paths";
import { fieldsOf, ignoredPaths, keepIgnored } from "./plan";
import type { Marked, Resource } from "../hosts/pulumi/call";
import { asUnknown, obstacleToCreating, review } from "./review";
import { TARGET } from "../cluster/settings/sources";
import { type DriftRecord } from "../hosts/pulumi/codec";
import { type Failure, validate } from "../schema/validate";

export interface CheckResult extends Marked {
  failures: Failure[];
}

/** Where the resource goes, as far as can be told offline. If no endpoint is set, the cluster's name has to do. */
function expectedAddress({ operation }: Resource, news: Props): string | undefined {
  const { address } = operation.clusters.expectedIdentity(news);
  if (address !== undefined || news.connection != null || hasUnknown(news.cluster)) return address;
  return JSON.stringify([process.pid, news.cluster]);
}

function claim(resource: Resource, news: Props, draft: Props, olds: Props | undefined): Failure[] {
  const importing = resource.request.importId !== undefined;
  const obstacle = !olds && importing ? obstacleToCreating(resource, draft) : undefined;
  const details = { isNew: !olds && !importing, cannotCreate: obstacle && resource.redact(obstacle) };
  try {
    resource.claimOrFail(draft, "declare", { address: expectedAddress(resource, news), ...details });
    return [];
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    return [{ reason: error.message }];
  }
}

/** Parses the inputs and applies every rule to them. */
function examine(
  resource: Resource,
  olds: Props | undefined,
  news: Props,
  warn?: (text: string) => void,
): { inputs: Props; draft: Props; failures: Failure[] } {
  const importing = resource.request.importId !== undefined;
  const { inputs: parsed, failures } = validate(resource.definition.inputs, olds ?? {}, omit(news, TARGET));
  // A field that was added after the resource was made gets no default, which would show as a change in the next plan.
  const addedLater = resource.fields.filter((field) => olds && olds[field] === undefined && news[field] == null);
  const inputs = olds ? keepIgnored(resource, olds, omit(parsed, addedLater)) : parsed;
  const draft = resource.draft({ ...parsed, ...inputs, ...asUnknown(failures) });
  return { inputs, draft, failures: [...failures, ...review(resource, draft, { olds, importing, warn })] };
}

/** The failures that the program would have without any drift. The others must not fail a drift check. */
function programsOwn(resource: Resource, olds: Props | undefined, news: Props, failures: Failure[]): Failure[] {
  const before = (olds?.__drift as DriftRecord | undefined)?.before;
  if (!olds || !before || failures.length === 0) return failures;
  // The engine has put the cluster's values wherever the program ignores changes.
  const followed = resource.fields.filter((field) => sameJson(news[field], olds[field])).map((field) => [field]);
  const reasons = examine(resource, before, copyPaths(news, before, followed)).failures.map(({ reason }) => reason);
  return failures.filter(({ reason }) => reasons.includes(reason));
}

/**
 * Validates a resource's inputs and fills in their defaults. It makes no request and needs no credentials.
 * `olds` are the inputs in state, if the resource is there.
 */
export function check(resource: Resource, olds: Props | undefined, news: Props): CheckResult {
  const { definition, request } = resource;
  const importing = request.importId !== undefined;
  const { inputs, draft, failures: all } = examine(resource, olds, news, resource.warn);
  const failures = programsOwn(resource, olds, news, all);
  if (importing && !definition.find) {
    failures.push({ reason: `A ${definition.kind} has nothing to adopt. Take out the import option.` });
  }
  failures.push(...claim(resource, news, draft, olds));
  if (failures.length > 0) resource.claim(draft, "fail");

  const kept = fieldsOf(ignoredPaths(resource, olds ?? {}, inputs)).filter((field) => resource.isMarkedSecret(field));
  return {
    ...resource.mark(withoutUndefined({ ...inputs, ...pick(news, TARGET) }), [...request.secretInputs, ...kept]),
    failures: failures.map(({ property, reason }) => ({ property, reason: resource.redact(reason) })),
  };
}
