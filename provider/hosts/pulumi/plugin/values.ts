// Going between the protocol's `Struct` and the plain values of the lifecycle.
import { type JavaScriptValue, Struct } from "google-protobuf/google/protobuf/struct_pb";
import type { Props } from "../../../util/json";
import type { Marked } from "../marks";
import { secretNames, unwrapSecrets, wrapSecrets } from "../secretValues";
import { readUnknowns, writeUnknowns } from "../unknowns";

export function fromStruct(struct: Struct | undefined): Marked {
  const wrapped = struct?.toJavaScript() ?? {};
  return { props: readUnknowns(unwrapSecrets(wrapped) as Props), secrets: secretNames(wrapped) };
}

export const toStruct = ({ props, secrets }: Marked): Struct =>
  Struct.fromJavaScript(wrapSecrets(writeUnknowns(props), secrets) as Record<string, JavaScriptValue>);
