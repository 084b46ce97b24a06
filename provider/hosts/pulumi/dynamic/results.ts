// Puts the lifecycle's results and errors into the shapes that Pulumi's host of dynamic providers needs.
import type { ElementError } from "../../../client/errors";
import { isJsonObject, mapValues, pick, type Props } from "../../../util/json";
import { escapeCommands } from "../../../util/quote";
import type { PulumiCall } from "../call";
import { isAlwaysSecret } from "../codec";
import type { Marked } from "../marks";
import { wrapSecrets } from "../secretValues";
import { UnfinishedWrite } from "../write";
import { STORED_INPUTS } from "./hiddenInputs";

/**
 * The engine takes the mark off an object if the program's value of the same name is an object without one. Marks on
 * the members survive that, so they get their own.
 */
function wrapSecretsDeeply(props: Props, names: string[]): Props {
  const wrapped = mapValues(props, (value, name) =>
    names.includes(name) && isJsonObject(value) ? wrapSecretsDeeply(value, Object.keys(value)) : value,
  );
  return wrapSecrets(wrapped, names);
}

/** Marks the secrets, and adds the hidden inputs that later calls need. */
export function toProps(call: PulumiCall, { props, secrets }: Marked, inputs: Props): Props {
  return {
    ...wrapSecretsDeeply(props, secrets),
    ...pick(inputs, STORED_INPUTS),
    __secrets: secrets.filter((name) => !isAlwaysSecret(call.definition, name)),
  };
}

/**
 * The engine prints an error's message. For most calls the host also prints `${error}: ${error.stack}`, which is made
 * into one short line here, in place of the same message again and a stack trace.
 */
export function toHostError(error: ElementError, call: PulumiCall, method: string, inputs: Props): Error {
  const partial = error instanceof UnfinishedWrite && {
    id: error.written.id,
    properties: { ...toProps(call, error.written.outputs, inputs), ...pick(inputs, ["__provider"]) },
    reasons: [escapeCommands(call.report.redact(error.message))],
  };
  const hostError = new Error(escapeCommands(call.report.describeFailure(error)));
  return Object.assign(hostError, partial, { toString: () => call.report.label, stack: `${method} failed` });
}
