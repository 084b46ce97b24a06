// Going between the protocol's `Struct` and the plain values of the lifecycle.
import { type JavaScriptValue, Struct } from "google-protobuf/google/protobuf/struct_pb";
import type { Marked } from "../marks";
import { isJsonObject, type Props, UNKNOWN } from "../../../util/json";
import { secretNames, unwrapSecrets, wrapSecrets } from "../secretValues";
import { UNKNOWN_MARKERS } from "../../../util/storableText";

function withOneUnknown(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withOneUnknown);
  if (!isJsonObject(value)) return UNKNOWN_MARKERS.has(value) ? UNKNOWN : value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withOneUnknown(item)]));
}

export function fromStruct(struct: Struct | undefined): Marked {
  const wrapped = struct?.toJavaScript() ?? {};
  return { props: withOneUnknown(unwrapSecrets(wrapped)) as Props, secrets: secretNames(wrapped) };
}

export const toStruct = ({ props, secrets }: Marked): Struct =>
  Struct.fromJavaScript(wrapSecrets(props, secrets) as Record<string, JavaScriptValue>);
