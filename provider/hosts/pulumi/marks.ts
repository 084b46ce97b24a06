// Decides which properties Pulumi is to keep secret.
import { changedPaths, fieldsOf, ignoredPaths, keepIgnored } from "../../lifecycle/plan";
import type { ResourceType } from "../../schema/definition";
import { pick, type Props, stringsIn } from "../../util/json";
import type { PulumiCall, Request } from "./call";
import { keyOf, nameOf, SECRET_KEYS } from "./codec";

/** Properties as plain values, and the names of those that are marked as secret. */
export interface Marked {
  props: Props;
  secrets: string[];
}

export const isAlwaysSecret = ({ meta }: ResourceType, key: string): boolean =>
  SECRET_KEYS.includes(key) || meta.get(key)?.secret === true;

/** What the program or the state has marked. */
export const markedNames = ({ secretInputs, secretOutputs = [] }: Request): string[] => [
  ...secretInputs,
  ...secretOutputs,
];

/** The texts to strike from messages. No message has a password in it, so those need not be among them. */
export function secretTexts(definition: ResourceType, request: Request, values: Props[]): string[] {
  const marked = markedNames(request).filter(
    (name) => definition.fields.includes(name) && !isAlwaysSecret(definition, name),
  );
  if (marked.length === 0) return [];
  const keys = [...definition.meta].flatMap(([name, { derivedFrom = name }]) =>
    marked.includes(derivedFrom) ? keyOf(definition, name) : [],
  );
  return values.flatMap((props) => stringsIn(pick(props, keys)));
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
