// Decides which properties Pulumi is to keep secret.
import { changedPaths, fieldsOf, ignoredPaths, keepIgnored } from "../../lifecycle/differences";
import { SecretNames } from "../../lifecycle/secretNames";
import { pick, type Props, stringsIn } from "../../util/json";
import { markedNames, type PulumiCall, type Request } from "./call";
import { decodeDrift, isAlwaysSecret, nameOf, peek, SECRET_NAMES_KEY } from "./codec";

/** Properties as plain values, and the names of those that are marked as secret. */
export interface Marked {
  props: Props;
  secrets: string[];
}

/** The keys of what the provider has found on the cluster, which may name any account. */
const foundKeys = ({ definition }: PulumiCall, props: Props): string[] =>
  Object.keys(props).filter((key) => definition.meta.has(nameOf(key)) && !definition.fields.includes(key));

/** Outputs get a list of the secret usernames that they have. Only outputs have a cluster. */
function withSecretNames(call: PulumiCall, props: Props): Props {
  if (peek(props).cluster === undefined) return props;
  const found = [pick(props, foundKeys(call, props)), decodeDrift(props)?.authors];
  const names = call.operation.messages.secretNames.foundIn(found);
  return names.length > 0 ? { ...props, [SECRET_NAMES_KEY]: names } : props;
}

/** The keys of what has a secret username in it, whether another resource keeps that secret or a list of this one does. */
function keysWithSecretNames(call: PulumiCall, props: Props, marked: string[]): string[] {
  const lists = marked.filter((name) => call.definition.fields.includes(name) && Array.isArray(props[name]));
  const all = [call.operation.messages.secretNames, new SecretNames(stringsIn(pick(props, lists)))];
  return foundKeys(call, props).filter((key) => all.some((names) => names.foundIn(props[key]).length > 0));
}

/** Marks what is always secret, what is in `marked`, and what would give one of those or a secret username away. */
function mark(call: PulumiCall, values: Props, marked: string[]): Marked {
  const { definition } = call;
  const props = withSecretNames(call, values);
  const names = [...marked, ...keysWithSecretNames(call, props, marked)];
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
