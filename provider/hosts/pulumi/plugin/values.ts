// Going between the protocol's `Struct` and the plain values of the lifecycle.
import { type JavaScriptValue, Struct } from "google-protobuf/google/protobuf/struct_pb";
import { mapTexts, type Props, UNKNOWN } from "../../../util/json";
import { UNKNOWN_MARKERS } from "../../../util/storableText";
import type { Marked } from "../marks";
import { secretNames, unwrapSecrets, wrapSecrets } from "../secretValues";

const withOneUnknown = (value: unknown): unknown =>
  mapTexts(value, (text) => (UNKNOWN_MARKERS.has(text) ? UNKNOWN : text));

export function fromStruct(struct: Struct | undefined): Marked {
  const wrapped = struct?.toJavaScript() ?? {};
  return { props: withOneUnknown(unwrapSecrets(wrapped)) as Props, secrets: secretNames(wrapped) };
}

export const toStruct = ({ props, secrets }: Marked): Struct =>
  Struct.fromJavaScript(wrapSecrets(props, secrets) as Record<string, JavaScriptValue>);
