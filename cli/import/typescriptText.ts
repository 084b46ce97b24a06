// Values and comments as TypeScript.
import { isJsonObject } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";
import { Code, type Program } from "./printer";

/** What follows a program's imports. */
export interface Body {
  paragraphs: string[];
  secrets: Program["secrets"];
  /** The package's types that the paragraphs name. */
  types: string[];
}

export const comment = (line: string): string => `// ${line}`;

/** A list or an object that is wider than this gets a line for each item. */
const WIDTH = 80;

function key(name: string): string {
  // Unless it is in brackets, this key sets the object's prototype.
  if (name === "__proto__") return `[${quote(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

function wrap(open: string, items: string[], close: string, indent: string): string {
  return `${open}\n${items.map((item) => `${indent}  ${item},\n`).join("")}${indent}${close}`;
}

/** An object as TypeScript, one member to a line. */
export function block(value: object, indent = ""): string {
  return wrap("{", members(value, `${indent}  `), "}", indent);
}

function members(value: object, indent: string): string[] {
  return Object.entries(value).flatMap(([name, item]) =>
    item === undefined ? [] : `${key(name)}: ${literal(item, indent)}`,
  );
}

/** A JSON value as TypeScript. All text goes into escaped double quotes, so none of it can become code. */
export function literal(value: unknown, indent: string): string {
  if (value instanceof Code) return value.text;
  if (typeof value === "string") {
    const lines = value.split(/(?<=\n)/).map(quote);
    return lines.join(` +\n${indent}  `);
  }
  if (!Array.isArray(value) && !isJsonObject(value)) return JSON.stringify(value);

  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = isList ? value.map((item) => literal(item, inner)) : members(value, inner);
  const line = isList ? `[${items.join(", ")}]` : items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
  if (line.length + indent.length <= WIDTH && !line.includes("\n")) return line;
  return isList ? wrap("[", items, "]", indent) : wrap("{", items, "}", indent);
}

/** Like `literal`, but on one line, however long that gets. */
export function oneLine(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (typeof value === "string") return quote(value);
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const items = Object.entries(value).flatMap(([name, item]) =>
    item === undefined ? [] : `${key(name)}: ${oneLine(item)}`,
  );
  return items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
}

export const secretInConfig = (name: string): Code => new Code(`new pulumi.Config().requireSecret(${quote(name)})`);
