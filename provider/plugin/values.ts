// Going between the protocol's `Struct` and the plain values of the lifecycle.
import { type JavaScriptValue, Struct } from "google-protobuf/google/protobuf/struct_pb";
import type { Marked } from "../lifecycle/resource";
import { isJsonObject, type Props, UNKNOWN } from "../util/json";
import { secretNames, unwrapSecrets, wrapSecrets } from "../util/secrets";

/** The engine has a placeholder for an unknown boolean, number, list and object, besides the one for text. */
const OTHER_UNKNOWNS = new Set<unknown>([
  "1c4a061d-8072-4f0a-a4cb-0ff528b18fe7",
  "3eeb2bf0-c639-47a8-9e75-3b44932eb421",
  "6a19a0b0-7e62-4c92-b797-7f8e31da9cc2",
  "dd056dcd-154b-4c76-9bd3-c8f88648b5ff",
]);

function withOneUnknown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withOneUnknown);
  if (!isJsonObject(value)) return OTHER_UNKNOWNS.has(value) ? UNKNOWN : value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withOneUnknown(item)]));
}

export function fromStruct(struct: Struct | undefined): Marked {
  const wrapped = struct?.toJavaScript() ?? {};
  return { props: withOneUnknown(unwrapSecrets(wrapped)) as Props, secrets: secretNames(wrapped) };
}

export const toStruct = ({ props, secrets }: Marked): Struct =>
  Struct.fromJavaScript(wrapSecrets(props, secrets) as Record<string, JavaScriptValue>);
