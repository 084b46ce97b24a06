import { ElementError, quote } from "../client/errors";
import { CARRIED, type InputEnvelope, ownInputs } from "./state";
import type { Resource } from "./resource";
import { type Failure, GARBLED, isGarbled, validate } from "./validate";
import { withoutUndefined, hasUnknown, pick, type Props, UNKNOWN } from "../util/json";

export interface CheckResult {
  inputs: Props;
  failures: Failure[];
}

/** Where the resource goes, as far as can be told offline. With no endpoint set, the target's name has to do. */
function placeOf<I extends Props, S extends I>({ run, props }: Resource<I, S>): string | undefined {
  const unsure = props.connection != null || hasUnknown(props.cluster);
  return run.place(props) ?? (unsure ? undefined : JSON.stringify([props.cluster]));
}

/** Validates a resource's inputs and fills in defaults. It makes no request and needs no credentials. */
export function check<I extends Props, S extends I>(resource: Resource<I, S>, olds: InputEnvelope): CheckResult {
  const { definition, props: news } = resource;
  const creating = Object.keys(olds).length === 0;
  const importing = news.__import !== undefined;
  if (news.__applying) resource.run.applying = true;

  const { inputs, failures } = validate(definition.schema, olds, ownInputs(news));

  const draft = resource.draft({ ...inputs, ...Object.fromEntries(failures.map((f) => [f.property, UNKNOWN])) });
  for (const property of resource.changes(olds, draft).filter((field) => isGarbled(draft[field]))) {
    // A cluster may hold such text already. Adoption compares, and refuses to write it.
    if (creating && importing) resource.warn(`${property} ${GARBLED}`);
    else failures.push({ property, reason: GARBLED });
  }
  definition.review?.(draft, {
    olds: creating ? undefined : (olds as Partial<I>),
    importing,
    fail: (property, reason) => failures.push({ property, reason }),
    warn: resource.warn,
  });
  const reasons = failures.map(({ property, reason }) => `${property} ${reason}`);

  if (importing && !definition.adopt) {
    reasons.push(`A ${definition.kind} has nothing to adopt. Take out the import option.`);
  } else if (creating && news.__import !== undefined && !news.__applying) {
    resource.note(`the plan says create, but it will adopt ${quote(news.__import)}.`);
  }

  try {
    const clash = resource.claim(draft, { place: placeOf(resource) });
    if (clash) reasons.push(clash);
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    reasons.push(error.message);
  }

  // Given a failure's property, the engine prints the program's value for it, which may be a password under a
  // misspelt name. So the reason alone names the property.
  return {
    inputs: withoutUndefined({ ...inputs, ...pick(news, CARRIED) }),
    failures: reasons.map((reason) => ({ property: "", reason })),
  };
}
