// Reads the JSON configuration that `TerraformEngine` writes.
import { providerSchema } from "../../../provider/hosts/terraform/schema";
import { CliError } from "./diagnostics";
import { mapValues } from "../../../provider/util/json";
import { fromJson, UNKNOWN } from "./values";

const SCHEMA = providerSchema((type) => type);

const attributesOf = ({ block }) => Object.fromEntries(block.attributes.map((each) => [each.name, each]));

/** A block's attributes by name. */
export const SETTINGS_SCHEMA = attributesOf(SCHEMA.provider);
export const RESOURCE_SCHEMAS = mapValues(SCHEMA.resources, attributesOf);

/** In a configuration's JSON, each string is a template. */
const unescaped = (json) => JSON.parse(JSON.stringify(json).replace(/([$%])\1\{/g, "$1{"));

/** The row of a block's arguments. `variable` gives the value of each variable by its name. */
export function evaluate(args, schema, variable) {
  for (const name of Object.keys(args)) {
    if (!schema[name]) throw new CliError("Extraneous JSON object property", `No argument is named "${name}".`);
  }
  return mapValues(schema, ({ type, required }, name) => {
    const json = args[name] ?? null;
    if (required && json === null) throw new CliError("Missing required argument", `"${name}" is required.`);
    const [, reference] = (typeof json === "string" && /^\$\{var\.(\w+)}$/.exec(json)) || [];
    return fromJson(reference ? variable(reference) : unescaped(json), type);
  });
}

/** A validation knows the value of no variable. */
export const unknownVariable = () => UNKNOWN;

export function parseConfiguration(text) {
  const { provider, resource = {}, import: imports = [], moved = [] } = JSON.parse(text.normalize());
  const resources = Object.entries(resource).flatMap(([type, blocks]) =>
    Object.entries(blocks).map(([name, { depends_on: dependencies = [], lifecycle, ...args }]) => {
      const address = `${type}.${name}`;
      const importId = imports.find(({ to }) => to === address)?.id;
      return {
        address,
        args,
        dependencies,
        ignored: lifecycle.ignore_changes ?? [],
        preventsDestroy: lifecycle.prevent_destroy === true,
        importId: importId && unescaped(importId),
      };
    }),
  );
  return { settings: provider.element, resources, moved };
}
