// Decides which properties Pulumi is to keep secret.
import { changedPaths, fieldsOf, ignoredPaths, keepIgnored } from "../../lifecycle/differences";
import type { Props } from "../../util/json";
import { markedNames, type PulumiCall, type Request } from "./call";
import { isAlwaysSecret, nameOf } from "./codec";

/** Properties as plain values, and the names of those that are marked as secret. */
export interface Marked {
  props: Props;
  secrets: string[];
}

/** Marks what is always secret, what is in `names`, and what would give one of those away. */
function mark({ definition }: PulumiCall, props: Props, names: string[]): Marked {
  const isSecret = (key: string): boolean => isAlwaysSecret(definition, key) || names.includes(key);
  const sourceOf = (key: string): string => definition.meta.get(nameOf(key))?.derivedFrom ?? key;
  return { props, secrets: Object.keys(props).filter((key) => isSecret(key) || isSecret(sourceOf(key))) };
}

/** For the program's own values. An old mark stays only where `ignoreChanges` has kept an old value. */
export function markDeclared(call: PulumiCall, props: Props, olds: Props = {}, news = props): Marked {
  const kept = fieldsOf(ignoredPaths(call, olds, news)).filter(call.isSecret);
  return mark(call, props, [...call.request.secretInputs, ...kept]);
}

/** For values that come from the cluster or from state, and so may be what was secret before. */
export const markFound = (call: PulumiCall, props: Props, more: string[] = []): Marked =>
  mark(call, props, [...markedNames(call.request), ...more]);

/** For the state after a failed write. If no state says what was secret, all that the program does not declare is. */
export function markUnfinished(call: PulumiCall, props: Props, news: Props, hadState: boolean): Marked {
  if (hadState && call.request.secretOutputs) return markFound(call, props);
  const undeclared = fieldsOf(changedPaths(call.definition, props, keepIgnored(call, props, news)));
  return mark(call, props, [...call.request.secretInputs, ...undeclared]);
}

/** The inputs that the program now keeps secret, and that state still has in plain text. An update encrypts them. */
export function newlySecret({ secretInputs, secretOutputs }: Request, outputs: Props): string[] {
  if (secretOutputs === undefined) return [];
  return secretInputs.filter((name) => outputs[name] !== undefined && !secretOutputs.includes(name));
}
