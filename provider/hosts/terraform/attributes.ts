// The attributes that each declaration has under Terraform. The schema, the codec and the manual's tables all follow them.
import type * as z from "zod";
import type { ResourceType } from "../../schema/definition";
import { describeFields, describeSettings, type FieldInfo, type FieldType } from "../../schema/fieldInfo";
import type { Lookup } from "../../schema/lookup";
import { cached } from "../../util/cached";
import { secretNames, snakeCase } from "./names";
import type { Type } from "./values";

export interface Attribute {
  name: string;
  type: Type;
  description: string;
  required?: boolean;
  optional?: boolean;
  computed?: boolean;
  sensitive?: boolean;
  writeOnly?: boolean;
  /** The declaration of the field whose value it holds. */
  field?: FieldInfo;
}

export type FieldAttribute = Attribute & { field: FieldInfo };

/** Terraform has no list of values whose types differ, so a type that has free JSON anywhere is `dynamic` as a whole. */
function typeOf(type: FieldType, isSet = false): Type {
  switch (type.kind) {
    case "list": {
      const items = typeOf(type.items);
      return items === "dynamic" ? items : [isSet ? "set" : "list", items];
    }
    case "json":
    case "object":
      return "dynamic";
    case "boolean":
      return "bool";
    case "integer":
    case "number":
      return "number";
    default:
      return "string";
  }
}

function attributeOf(field: FieldInfo, isSet?: boolean): FieldAttribute {
  return { name: snakeCase(field.name), type: typeOf(field.type, isSet), description: field.description, field };
}

/** Only a computed attribute may be planned with a value that the configuration lacks, such as a default. */
function input(field: FieldInfo, isSet?: boolean): FieldAttribute {
  const { required, default: fallback } = field;
  return { ...attributeOf(field, isSet), required, optional: !required, computed: fallback !== undefined };
}

const outputsOf = (schema: z.ZodObject | undefined): FieldAttribute[] =>
  describeFields(schema).map((field) => ({ ...attributeOf(field), computed: true }));

function describeVersion({ meta }: ResourceType, field: string): string {
  const { verifiedIf } = meta.get(field) ?? {};
  const start = `A new number here sends \`${secretNames(field).value}\` again.`;
  if (verifiedIf === undefined) return `${start} It is required with that argument.`;
  const name = snakeCase(verifiedIf);
  return `${start} With a version, a plan tries that value only if \`${name} = true\` is given. \`${name} = false\` requires a version.`;
}

function secretAttributes(definition: ResourceType, field: FieldInfo): Attribute[] {
  const { value, version, sent } = secretNames(field.name);
  return [
    {
      ...input(field),
      name: value,
      description: `${field.description} It is write-only, and never goes into state.`,
      sensitive: true,
      writeOnly: true,
    },
    { name: version, type: "number", optional: true, description: describeVersion(definition, field.name) },
    {
      name: sent,
      type: "bool",
      computed: true,
      description: `Whether the provider has sent \`${value}\`. A plan that may send it changes this attribute.`,
    },
  ];
}

export const FINDINGS: Attribute = {
  name: "findings",
  type: ["list", "string"],
  computed: true,
  description: "What needs repair although no argument shows it, such as `deleted`. An apply empties the list.",
};

/** The attributes that every resource has. */
export const HOSTS_OWN: Attribute[] = [
  { name: "id", type: "string", computed: true, description: "The object's ID." },
  FINDINGS,
  {
    name: "cluster_identity",
    type: "string",
    computed: true,
    sensitive: true,
    description:
      "The provider's record of which cluster has the object, and how it spells it. Do not rely on its form.",
  },
  {
    name: "planned_for",
    type: "string",
    computed: true,
    description:
      "A digest of the endpoint at which the object's creation was planned. An apply at another endpoint fails.",
  },
];

export interface Layout {
  /** The inputs that state holds. */
  inputs: FieldAttribute[];
  /** The names of the fields that are write-only. */
  secrets: string[];
  outputs: FieldAttribute[];
  all: Attribute[];
}

const layouts = new Map<ResourceType, Layout>();

export const layoutOf = (definition: ResourceType): Layout =>
  cached(layouts, definition, () => {
    const fields = describeFields(definition.inputs);
    const secrets = fields.filter(({ secret }) => secret);
    // A list has an equality of its own only if its order does not matter.
    const isSet = ({ name }: FieldInfo): boolean => definition.meta.get(name)?.same !== undefined;
    const inputs = fields.filter(({ secret }) => !secret).map((field) => input(field, isSet(field)));
    const outputs = outputsOf(definition.outputs);
    const all = [
      ...inputs,
      ...secrets.flatMap((field) => secretAttributes(definition, field)),
      ...outputs,
      ...HOSTS_OWN,
    ];
    return { inputs, secrets: secrets.map(({ name }) => name), outputs, all };
  });

export const lookupLayout = ({ args, result }: Lookup): Pick<Layout, "inputs" | "outputs"> => ({
  inputs: describeFields(args).map((field) => input(field)),
  outputs: outputsOf(result),
});

let settings: FieldAttribute[] | undefined;

/** No setting is required, because each can come from the environment. */
export const settingAttributes = (): FieldAttribute[] =>
  (settings ??= describeSettings().map((field) => ({
    ...attributeOf(field),
    optional: true,
    sensitive: field.secret,
  })));
