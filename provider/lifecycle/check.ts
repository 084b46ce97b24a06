import { ElementError } from "../client/errors";
import { hasUnknown, omit, pick, type Props, withoutUndefined } from "../util/json";
import { fieldsOf, ignoredPaths, keepIgnored } from "./plan";
import type { Marked, Resource } from "./resource";
import { asUnknown, obstacleToCreating, review } from "./review";
import { TARGET } from "./state";
import { type Failure, validate } from "./validate";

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
    // The engine checks a replacement without old inputs, so here a resource gives up the object that it had.
    resource.claimOrFail(draft, { address: expectedAddress(resource, news), ...details, objectId: undefined });
    return [];
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    return [{ reason: error.message }];
  }
}

/**
 * Validates a resource's inputs and fills in their defaults. It makes no request and needs no credentials.
 * `olds` are the inputs in state, if the resource is there.
 */
export function check(resource: Resource, olds: Props | undefined, news: Props): CheckResult {
  const { definition, request } = resource;
  const importing = request.importId !== undefined;
  const { inputs: parsed, failures } = validate(definition.inputs, olds ?? {}, omit(news, TARGET));
  // A field that was added after the resource was made gets no default, which would show as a change in the next plan.
  const addedLater = resource.fields.filter((field) => olds && olds[field] === undefined && news[field] == null);
  const inputs = olds ? keepIgnored(resource, olds, omit(parsed, addedLater)) : parsed;

  const draft = resource.draft({ ...parsed, ...inputs, ...asUnknown(failures) });
  failures.push(...review(resource, draft, { olds, importing, warn: resource.warn }));
  if (importing && !definition.find) {
    failures.push({ reason: `A ${definition.kind} has nothing to adopt. Take out the import option.` });
  }
  failures.push(...claim(resource, news, draft, olds));
  if (failures.length > 0) resource.claim(draft, { failed: true });

  const kept = fieldsOf(ignoredPaths(resource, olds ?? {}, inputs)).filter((field) => resource.isMarkedSecret(field));
  return {
    ...resource.mark(withoutUndefined({ ...inputs, ...pick(news, TARGET) }), [...request.secretInputs, ...kept]),
    failures: failures.map(({ property, reason }) => ({ property, reason: resource.redact(reason) })),
  };
}
