import { LOOKUPS, RESOURCES } from "../../resources";
import { type Attribute, layoutOf, lookupLayout, settingAttributes } from "./attributes";
import { typeName } from "./names";
import { MARKDOWN } from "./protocol";
import type { Type } from "./values";

export const PROVIDER_DESCRIPTION = "Keeps who can log in to a NetApp Element cluster as code.";

export function describeAttribute({ description, field }: Attribute): string {
  const { default: fallback, variables = [], type } = field ?? {};
  const choices = type?.kind === "enum" && !type.isOpen ? type.values.map((value) => `\`${value}\``) : [];
  const sentences = [
    description,
    choices.length > 0 && `It is one of ${choices.join(", ")}.`,
    variables.length > 0 && `Its environment variable is \`${variables.join("` or `")}\`.`,
    fallback !== undefined && `The default is \`${JSON.stringify(fallback)}\`.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function describeBlock(description: string, all: Attribute[], writeType: (type: Type) => unknown): object {
  const attributes = all.map((attribute) => ({
    ...attribute,
    field: undefined,
    type: writeType(attribute.type),
    description: describeAttribute(attribute),
    descriptionKind: MARKDOWN,
  }));
  return { version: 0, block: { attributes, description, descriptionKind: MARKDOWN } };
}

/** The protocol takes a type as bytes of JSON, which protobufjs accepts in base64. */
const asBytes = (type: Type): unknown => Buffer.from(JSON.stringify(type)).toString("base64");

/** The answer to GetProviderSchema. A report of the schema passes a `writeType` that leaves the types readable. */
export function providerSchema(writeType = asBytes): object {
  const schemaOf = (description: string, all: Attribute[]): object => describeBlock(description, all, writeType);
  const resources = RESOURCES.map((each) => [typeName(each.kind), schemaOf(each.description, layoutOf(each).all)]);
  const dataSources = LOOKUPS.map((lookup) => {
    const { inputs, outputs } = lookupLayout(lookup);
    return [typeName(lookup.name), schemaOf(lookup.description, [...inputs, ...outputs])];
  });
  return {
    provider: schemaOf(PROVIDER_DESCRIPTION, settingAttributes()),
    resources: Object.fromEntries(resources) as object,
    dataSources: Object.fromEntries(dataSources) as object,
    // With `planDestroy` a plan hears of deletions too, which the guard needs.
    capabilities: { planDestroy: true, schemaIsOptional: true },
  };
}
