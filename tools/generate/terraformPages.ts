// Terraform's reference, in the folders and with the headings that its registry expects.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  type Attribute,
  HOSTS_OWN,
  layoutOf,
  lookupLayout,
  settingAttributes,
} from "../../provider/hosts/terraform/attributes";
import { OLDEST_CLI, snakeCase, typeName } from "../../provider/hosts/terraform/names";
import { describeAttribute, PROVIDER_DESCRIPTION } from "../../provider/hosts/terraform/schema";
import type { Type } from "../../provider/hosts/terraform/values";
import { LOOKUPS, RESOURCES } from "../../provider/resources";
import type { ResourceType } from "../../provider/schema/definition";
import type { Lookup } from "../../provider/schema/lookup";
import { ROOT } from "../paths";

const FOLDER = "docs/terraform";
const EXAMPLES = join(ROOT, "tools", "generate", "terraformExamples");

const NOTICE = "<!-- `npm run generate` writes this page. -->";

/** The registry names a page after its type, less the provider's name. */
const pageName = (name: string): string => typeName(name).replace(/^element_/, "");

const example = (path: string): string =>
  `\`\`\`terraform\n${readFileSync(join(EXAMPLES, `${path}.tf`), "utf8")}\`\`\``;

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function describeType(type: Type): string {
  if (typeof type === "string") return type === "bool" ? "Boolean" : capitalised(type);
  if (type[0] === "tuple" || type[0] === "object") return capitalised(type[0]);
  return `${capitalised(type[0])} of ${describeType(type[1])}`;
}

/** The members of a list's objects, which a dynamic type does not show. */
function members({ field }: Attribute): string[] {
  const items = field?.type.kind === "list" ? field.type.items : undefined;
  if (items?.kind !== "object") return [];
  return items.fields.map(({ name, description }) => `  - \`${snakeCase(name)}\` ${description}`);
}

function listItem(attribute: Attribute): string {
  const { name, type, sensitive, writeOnly } = attribute;
  const traits = [describeType(type), sensitive && "Sensitive", writeOnly && "Write-only"].filter(Boolean);
  return [`- \`${name}\` (${traits.join(", ")}) ${describeAttribute(attribute)}`, ...members(attribute)].join("\n");
}

function schema(attributes: Attribute[]): string[] {
  const sorted = attributes.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const groups = {
    Required: sorted.filter(({ required }) => required),
    Optional: sorted.filter(({ optional }) => optional),
    "Read-Only": sorted.filter(({ required, optional }) => !required && !optional),
  };
  const sections = Object.entries(groups)
    .filter(([, group]) => group.length > 0)
    .flatMap(([heading, group]) => [`### ${heading}`, group.map(listItem).join("\n")]);
  return ["## Schema", ...sections];
}

function page(title: string, heading: string, description: string, parts: string[]): string {
  const [summary] = description.split(/(?<=\.) /);
  const frontMatter = `---\npage_title: ${JSON.stringify(title)}\ndescription: ${JSON.stringify(summary)}\n---`;
  return [frontMatter, NOTICE, `# ${heading}`, description, ...parts].join("\n\n");
}

function resourcePage(definition: ResourceType): string {
  const { kind, description } = definition;
  const [type, name] = [typeName(kind), pageName(kind)];
  const canImport = existsSync(join(EXAMPLES, "imports", `${name}.tf`));
  return page(`${type} Resource - element`, `${type} (Resource)`, description, [
    `[The page on ${kind}](../../reference/${name.replaceAll("_", "-")}.md) has the rules that hold under every engine.`,
    "## Example Usage",
    example(`resources/${name}`),
    ...schema(layoutOf(definition).all.filter((attribute) => !HOSTS_OWN.includes(attribute))),
    "It also has [the common attributes](../index.md#common-attributes).",
    ...(canImport ? ["## Import", example(`imports/${name}`)] : []),
  ]);
}

function dataSourcePage(lookup: Lookup): string {
  const type = typeName(lookup.name);
  const { inputs, outputs } = lookupLayout(lookup);
  return page(`${type} Data Source - element`, `${type} (Data Source)`, lookup.description, [
    "## Example Usage",
    example(`data-sources/${pageName(lookup.name)}`),
    ...schema([...inputs, ...outputs]),
  ]);
}

function indexPage(): string {
  const links = (folder: string, names: string[]): string =>
    names.map((name) => `[\`${typeName(name)}\`](${folder}/${pageName(name)}.md)`).join(", ");
  const kinds = RESOURCES.map(({ kind }) => kind);
  const lookups = LOOKUPS.map(({ name }) => name);
  return page("Provider: Element", "Element Provider", PROVIDER_DESCRIPTION, [
    `It needs Terraform or OpenTofu ${OLDEST_CLI} or later. [The guide](../guides/terraform.md) says how to install it, and [Settings](../reference/settings.md#tls) how it verifies a cluster.`,
    `- Resources: ${links("resources", kinds)}\n- Data sources: ${links("data-sources", lookups)}`,
    "Inside a `check` block, a data source makes `-detailed-exitcode` always 2. Declare it outside the block.",
    "## Example Usage",
    example("provider"),
    ...schema(settingAttributes()),
    "## Common attributes",
    "Every resource has these read-only attributes:",
    HOSTS_OWN.map(listItem).join("\n"),
  ]);
}

/** The pages, by their paths. */
export const terraformPages = (): Record<string, string> => ({
  [`${FOLDER}/index.md`]: indexPage(),
  ...Object.fromEntries(RESOURCES.map((each) => [`${FOLDER}/resources/${pageName(each.kind)}.md`, resourcePage(each)])),
  ...Object.fromEntries(
    LOOKUPS.map((each) => [`${FOLDER}/data-sources/${pageName(each.name)}.md`, dataSourcePage(each)]),
  ),
});
