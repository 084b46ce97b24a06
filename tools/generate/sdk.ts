// The SDK's resource classes, written out from the resources' declarations.
import type { ResourceType } from "../../provider/schema/definition";
import { describeFields, describeSettings, type FieldInfo, type FieldType } from "../../provider/schema/fieldInfo";
import { describeTarget } from "../../provider/hosts/pulumi/targetFields";
import { RESOURCES } from "../../provider/resources";
import { dynamicType } from "../../provider/hosts/pulumi/urn";

const HEADER = "// `npm run generate` writes this file from the declarations in provider/. Do not edit it.\n";
const COMMENT_WIDTH = 110;

const fileName = (kind: string): string => kind.replace(/^./, (letter) => letter.toLowerCase());

function comment(text: string): string {
  if (text.length <= COMMENT_WIDTH) return `/** ${text} */`;
  const lines = text.match(new RegExp(`\\S.{0,${COMMENT_WIDTH}}(?=\\s|$)`, "g")) ?? [];
  return ["/**", ...lines.map((line) => ` * ${line}`), " */"].join("\n");
}

function fieldComment({ description, default: fallback, secret }: FieldInfo): string {
  const notes = [
    fallback !== undefined && `The default is \`${JSON.stringify(fallback)}\`.`,
    secret && "It is always secret.",
  ];
  return comment([description, ...notes].filter(Boolean).join(" "));
}

function inputType(type: FieldType): string {
  if (type.kind === "list") return `pulumi.Input<readonly ${inputType(type.items)}[]>`;
  return `pulumi.Input<${plainType(type)}${type.kind === "json" ? " | null" : ""}>`;
}

function plainType(type: FieldType): string {
  switch (type.kind) {
    case "integer":
      return "number";
    case "json":
      return "Record<string, unknown>";
    case "list":
      // A cluster may hold values that an open enum does not list.
      return `${type.items.kind === "enum" && type.items.isOpen ? "string" : plainType(type.items)}[]`;
    case "enum":
    case "object":
      return type.name;
    default:
      return type.kind;
  }
}

function enumDeclaration(type: FieldType): string {
  if (type.kind === "list") return enumDeclaration(type.items);
  if (type.kind !== "enum") return "";
  const members = [...type.values.map((value) => JSON.stringify(value)), ...(type.isOpen ? ["(string & {})"] : [])];
  return `${comment(type.description)}\nexport type ${type.name} = ${members.join(" | ")};\n`;
}

const member = (field: FieldInfo, type: string): string =>
  `${fieldComment(field)}\n${field.name}${field.required ? "" : "?"}: ${type};`;

function output(field: FieldInfo): string {
  const mayBeAbsent = !field.required && field.default === undefined;
  const type = `${plainType(field.type)}${mayBeAbsent ? " | undefined" : ""}`;
  return `${fieldComment(field)}\ndeclare readonly ${field.name}: pulumi.Output<${type}>;`;
}

const getMethod = (kind: string): string => `
  /**
   * Reads an object that this stack does not manage.
   *
   * @param name - The resource's name in the stack.
   * @param id - What the \`import\` option would take for the object.
   * @param args - The cluster to read from, if it is not the default one.
   * @param opts - Pulumi's resource options.
   */
  static get(name: string, id: pulumi.Input<string | number>, args?: TargetArgs, opts?: pulumi.CustomResourceOptions): ${kind} {
    return new ${kind}(name, args as ${kind}Args, { ...opts, id: pulumi.output(id).apply(String) });
  }
`;

function resourceFile(definition: ResourceType): string {
  const { kind, description } = definition;
  const inputs = describeFields(definition.inputs);
  const outputs = [...describeFields(definition.outputs), ...inputs, ...describeTarget()];
  const names = (fields: FieldInfo[]): string => JSON.stringify(fields.map(({ name }) => name));
  return `${HEADER}import * as pulumi from "@pulumi/pulumi";
import type { TargetArgs } from "../connection";
import { ResourceKind } from "../registration";
import type { Connection } from "./connection";

${inputs.map(({ type }) => enumDeclaration(type)).join("\n")}

/** The inputs of {@link ${kind}}. */
export interface ${kind}Args extends TargetArgs {
${inputs.map((field) => member(field, inputType(field.type))).join("\n")}
}

const kind = new ResourceKind("${kind}", ${names(outputs)}, ${names(outputs.filter(({ secret }) => secret))}, ${JSON.stringify(definition.defaults)});

${comment(description)}
export class ${kind} extends pulumi.dynamic.Resource {
  /** The resource's Pulumi type. */
  static readonly __pulumiType = "${dynamicType(kind)}";

  /** Whether a resource is of this kind, either as a dynamic resource or as the plugin's. */
  static override isInstance(obj: unknown): obj is ${kind} {
    return kind.isInstance(obj);
  }
  ${"find" in definition ? getMethod(kind) : ""}
${outputs.map(output).join("\n")}

  /**
   * @param name - The resource's name in the stack.
   * @param args - What the cluster should have.
   * @param opts - Pulumi's resource options.
   */
  constructor(name: string, args: ${kind}Args, opts?: pulumi.CustomResourceOptions) {
    super(...kind.registration(name, args, opts));
  }
}
`;
}

const settingType = ({ type, orList }: FieldInfo): string =>
  orList ? `${plainType(type)} | ${plainType({ kind: "list", items: type })}` : plainType(type);

const connectionFile = (): string => `${HEADER}
/** How to reach one cluster. A missing username or password is taken from the default connection. */
export interface Connection {
${describeSettings()
  .map((field) => member(field, settingType(field)))
  .join("\n")}
}
`;

/** The text of each file, by its path in the checkout. */
export function sdkFiles(): Record<string, string> {
  const modules = {
    connection: connectionFile(),
    ...Object.fromEntries(RESOURCES.map((each) => [fileName(each.kind), resourceFile(each)])),
  };
  const index =
    HEADER +
    Object.keys(modules)
      .map((name) => `export * from "./${name}";`)
      .join("\n");
  return Object.fromEntries(
    Object.entries({ ...modules, index }).map(([name, text]) => [`sdk/generated/${name}.ts`, text]),
  );
}
