// Puts the lifecycle's results and errors into the shapes that Pulumi's host of dynamic providers needs.
import type { ElementError } from "../client/errors";
import type { Marked, Resource } from "../lifecycle/resource";
import { PartialFailure } from "../lifecycle/write";
import { pick, type Props } from "../util/json";
import { wrapSecrets } from "../util/secrets";
import { STORED_INPUTS } from "./hiddenInputs";

/** Marks the secrets, and adds the hidden inputs that later calls need. */
export function toProps(resource: Resource, { props, secrets }: Marked, inputs: Props): Props {
  return {
    ...wrapSecrets(props, secrets),
    ...pick(inputs, STORED_INPUTS),
    __secrets: secrets.filter((name) => !resource.isAlwaysSecret(name)),
  };
}

/**
 * The engine prints an error's message. For most calls the host also prints `${error}: ${error.stack}`, which is made
 * into one short line here, in place of the same message again and a stack trace.
 */
export function toHostError(error: ElementError, resource: Resource, call: string, inputs: Props): Error {
  const partial = error instanceof PartialFailure && {
    id: error.written.id,
    properties: { ...toProps(resource, error.written.outputs, inputs), ...pick(inputs, ["__provider"]) },
    reasons: [resource.redact(error.message)],
  };
  const hostError = new Error(resource.describeFailure(error));
  return Object.assign(hostError, partial, { toString: () => resource.label, stack: `${call} failed` });
}
