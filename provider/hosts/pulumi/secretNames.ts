// What one call of the engine tells of secret usernames.
import { ACCOUNT_KIND } from "../../lifecycle/accountNames";
import type { SecretNames } from "../../lifecycle/secretNames";
import { type Props, stringsIn } from "../../util/json";
import { peek, SECRET_NAMES_KEY } from "./codec";

/** `values` are the inputs and outputs in the call, and `marked` names those that are secret. */
export function learnSecretNames(names: SecretNames, kind: string, marked: string[], values: Props[]): void {
  for (const props of values) {
    names.add(stringsIn(props[SECRET_NAMES_KEY]));
    if (kind !== ACCOUNT_KIND || !marked.includes("username")) continue;
    names.add(stringsIn(props.username));
    const { instance } = peek(props);
    if (instance !== undefined) names.told.add(instance);
  }
}
