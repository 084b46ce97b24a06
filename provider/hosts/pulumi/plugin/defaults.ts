// With --run-program, the engine compares the inputs in state with the program's own before it asks the plugin anything,
// and prints the differences even in a clean check. So the inputs in state have only the defaults that the program
// spells out, and the plugin fills in the others for each call.
import type { Marked, Resource } from "../call";
import { omit, type Props, sameJson, withoutUndefined } from "../../../util/json";

const defaultOf = (resource: Resource, field: string): unknown => resource.rule(field)?.safeParse(undefined).data;

export function withDefaults(resource: Resource, inputs: Props): Props {
  const defaults = resource.fields.map((field): [string, unknown] => [
    field,
    inputs[field] ?? defaultOf(resource, field),
  ]);
  return withoutUndefined({ ...inputs, ...Object.fromEntries(defaults) });
}

/** Leaves out each field that has its default value, unless `given` has that field. */
export function withoutDefaults(resource: Resource, { props, secrets }: Marked, given: Props): Marked {
  const implied = resource.fields.filter(
    (field) => given[field] == null && sameJson(props[field], defaultOf(resource, field)),
  );
  return { props: omit(props, implied), secrets };
}
