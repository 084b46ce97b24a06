// With --run-program, the engine compares the inputs in state with the program's own before it asks the plugin anything,
// and prints the differences even in a clean check. So the inputs in state have only the defaults that the program
// spells out, and the plugin fills in the others for each call.
import type { ResourceType } from "../../../schema/definition";
import { omit, pick, type Props, sameJson } from "../../../util/json";
import type { Marked } from "../marks";

export const withDefaults = ({ defaults, fields }: ResourceType, inputs: Props): Props => ({
  ...omit(inputs, fields),
  ...defaults,
  ...pick(inputs, fields),
});

/** Leaves out each field that has its default value, unless `given` has that field. */
export function withoutDefaults({ defaults, fields }: ResourceType, { props, secrets }: Marked, given: Props): Marked {
  const implied = fields.filter((field) => given[field] == null && sameJson(props[field], defaults[field]));
  return { props: omit(props, implied), secrets };
}
