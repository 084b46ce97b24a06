// Reads the fields' declarations for everything that is made from them: the plugin's schema, the SDK's classes and the
// manual's tables.
import * as z from "zod";
import { connectionSchema } from "../client/connection";
import "../client/fieldMeta";

export type FieldType =
  | { kind: "string" | "boolean" | "integer" | "number" | "json" }
  | { kind: "list"; items: FieldType }
  | { kind: "enum"; name: string; description: string; values: readonly string[]; isOpen: boolean }
  | { kind: "object"; name: string; description: string; fields: FieldInfo[] };

export interface FieldInfo {
  name: string;
  description: string;
  type: FieldType;
  required: boolean;
  default?: unknown;
  secret: boolean;
  /** Whether a host whose schema has unions also takes a list of such values. */
  orList?: boolean;
  /** The environment variables that a setting falls back on. */
  variables: string[];
}

type JsonSchema = z.core.JSONSchema.JSONSchema & Pick<z.GlobalMeta, "typeName" | "typeDescription" | "knownValues">;

function typeOf(json: JsonSchema, rule: z.ZodType): FieldType {
  const named = { name: json.typeName ?? "", description: json.typeDescription ?? "" };
  if (json.knownValues) return { kind: "enum", ...named, values: json.knownValues, isOpen: true };
  if (json.enum) return { kind: "enum", ...named, values: json.enum.map(String), isOpen: false };
  if (rule instanceof z.ZodObject) return { kind: "object", ...named, fields: describeFields(rule) };
  switch (json.type) {
    case "array":
      return {
        kind: "list",
        items: typeOf(json.items as JsonSchema, rule instanceof z.ZodArray ? (rule.element as z.ZodType) : rule),
      };
    case "object":
      return { kind: "json" };
    case "string":
    case "boolean":
    case "integer":
    case "number":
      return { kind: json.type };
    default:
      throw new Error(`A field has no type that a host can declare: ${JSON.stringify(json)}`);
  }
}

export function describeFields(schema: z.ZodObject | undefined): FieldInfo[] {
  return Object.entries<z.ZodType>(schema?.shape ?? {}).map(([name, rule]) => {
    const { description, secret = false, orList, variables = [] } = rule.meta() ?? {};
    if (!description) throw new Error(`The field ${name} has no description.`);
    const json = z.toJSONSchema(rule, { io: "input", unrepresentable: "any" }) as JsonSchema;
    const whenAbsent = rule.safeParse(undefined);
    const type = typeOf(json, rule);
    return {
      name,
      description,
      type,
      required: !whenAbsent.success,
      default: whenAbsent.data,
      secret,
      orList,
      variables,
    };
  });
}

/** The settings of a connection. Only the endpoint is required, because the credentials can be inherited. */
export const describeSettings = (): FieldInfo[] =>
  describeFields(connectionSchema).map((field) => ({ ...field, required: field.name === "endpoint" }));
