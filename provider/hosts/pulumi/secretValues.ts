// How Pulumi's protocol marks a secret: as an object that has a signature and the value.
import { isJsonObject, mapValues, type Props } from "../../util/json";
import { SIGNATURE_KEY } from "../../util/storableText";

const SECRET_SIGNATURE = "1b47061264138c4ac30d75fd1eb44270";

const isSecret = (value: unknown): value is { value: unknown } =>
  isJsonObject(value) && value[SIGNATURE_KEY] === SECRET_SIGNATURE;

function containsSecret(value: unknown): boolean {
  return isSecret(value) || (typeof value === "object" && value !== null && Object.values(value).some(containsSecret));
}

/** The names of the properties that are secret, or have a secret inside. */
export const secretNames = (props: Props): string[] => Object.keys(props).filter((key) => containsSecret(props[key]));

export function unwrapSecrets(value: unknown): unknown {
  if (isSecret(value)) return unwrapSecrets(value.value);
  if (Array.isArray(value)) return value.map(unwrapSecrets);
  return isJsonObject(value) ? mapValues(value, unwrapSecrets) : value;
}

/** The properties, with each of the named ones marked as secret. */
export function wrapSecrets(props: Props, names: readonly string[]): Props {
  const wrap = (value: unknown): Props => ({ [SIGNATURE_KEY]: SECRET_SIGNATURE, value });
  return mapValues(props, (value, name) => (names.includes(name) ? wrap(value) : value));
}
