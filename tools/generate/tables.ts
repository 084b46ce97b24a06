// The manual's tables of inputs, outputs and settings, written out from the declarations.
import { describeFields, describeSettings, type FieldInfo, type FieldType } from "../../provider/schema/fieldInfo";
import { RESOURCES } from "../../provider/resources";

const MARKED_TABLE = /(<!-- generated: (.+?) -->\n).*?(<!-- end -->)/gs;

const code = (text: string): string => `\`${text}\``;

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function typeName(type: FieldType): string {
  if (type.kind === "list") return `list of ${typeName(type.items)}`;
  if (type.kind === "enum") return type.isOpen ? "text" : type.values.map(code).join(", ");
  return { string: "text", boolean: "boolean", integer: "number", number: "number", json: "object", object: "object" }[
    type.kind
  ];
}

function defaultOf(field: FieldInfo): string {
  if (field.required) return "required";
  if (field.default === undefined) return "none";
  return code(typeof field.default === "string" ? field.default : JSON.stringify(field.default));
}

const meaning = ({ description, secret }: FieldInfo): string =>
  secret ? `${description} It is always secret.` : description;

function tables(): Map<string, string> {
  const settings = table(
    ["Setting", "Environment variables", "Default", "Meaning"],
    describeSettings().map((field) => [
      code(`element:${field.name}`),
      field.variables.map(code).join(", "),
      ["username", "password"].includes(field.name) ? "required" : defaultOf(field),
      field.description,
    ]),
  );
  const ofResources = RESOURCES.flatMap(({ kind, inputs, outputs }): [string, string][] => {
    const inputRows = describeFields(inputs).map((field) => [
      code(field.name),
      typeName(field.type),
      defaultOf(field),
      meaning(field),
    ]);
    const outputRows = describeFields(outputs).map((field) => [code(field.name), typeName(field.type), meaning(field)]);
    const inputTable: [string, string] = [`${kind} inputs`, table(["Input", "Type", "Default", "Meaning"], inputRows)];
    return outputRows.length === 0
      ? [inputTable]
      : [inputTable, [`${kind} outputs`, table(["Output", "Type", "Meaning"], outputRows)]];
  });
  return new Map([["settings", settings], ...ofResources]);
}

/** Fills in the tables that the pages mark with `<!-- generated: NAME -->`. Every table must be on some page. */
export function withTables(pages: Record<string, string>): Record<string, string> {
  const all = tables();
  const unused = new Set(all.keys());
  const filled = Object.entries(pages).map(([path, text]) => {
    const page = text.replace(MARKED_TABLE, (_, start: string, name: string, end: string) => {
      const content = all.get(name);
      if (content === undefined) throw new Error(`${path} asks for the table "${name}", and there is none.`);
      unused.delete(name);
      return `${start}\n${content}\n\n${end}`;
    });
    return [path, page] as const;
  });
  if (unused.size > 0) throw new Error(`No page of the manual has these tables: ${[...unused].join(", ")}.`);
  return Object.fromEntries(filled);
}
