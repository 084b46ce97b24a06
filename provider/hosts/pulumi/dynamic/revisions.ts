// The engine masks secrets before it compares a dynamic resource's inputs, so a changed secret shows as no difference.
// A preview therefore gets one more input for each, such as `passwordRevision`, which says only that there is a change.
//
// An `up` gets none. State would keep it, and since no program has that input, the engine would print it as a
// difference in every check with --run-program. Its value is unknown, because an update plan lets only such an input
// be missing from the `up`.
import { TARGET } from "../../../cluster/settings/sources";
import { changedPaths, fieldsOf } from "../../../lifecycle/differences";
import { type Props, sameJson, UNKNOWN } from "../../../util/json";
import type { PulumiCall } from "../call";
import { isAlwaysSecret } from "../codec";
import type { Marked } from "../marks";

const revisionOf = (name: string): string => `${name}Revision`;

/** The revisions of those checked inputs whose change the engine cannot show. `olds` are the inputs in state. */
export function revisionsFor({ definition, request }: PulumiCall, olds: Props, { props, secrets }: Marked): Props {
  const changed = [
    ...fieldsOf(changedPaths(definition, olds, props)),
    ...TARGET.filter((name) => !sameJson(olds[name], props[name])),
  ];
  const wasSecret = (name: string): boolean =>
    olds[name] != null && (isAlwaysSecret(definition, name) || (request.secretOutputs?.includes(name) ?? true));
  const masked = changed.filter((name) => secrets.includes(name) && wasSecret(name));
  return Object.fromEntries(masked.map((name) => [revisionOf(name), UNKNOWN]));
}
