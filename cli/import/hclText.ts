// Writes HCL as `terraform fmt` would leave it.
import { hclString } from "../../provider/hosts/terraform/hclText";
import { isJsonObject } from "../../provider/util/json";
import { Code } from "./printer";

const WIDTH = 80;

/** As a key, each of these words would mean something else. */
const KEYWORDS = ["for", "null", "true", "false"];

const key = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.includes(name) ? name : hclString(name);

const indent = (text: string): string => text.replace(/^(?=.)/gm, "  ");

const multilineList = (items: string[]): string => `[\n${indent(items.map((item) => `${item},\n`).join(""))}]`;

function inline(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (typeof value === "string") return hclString(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([name, item]) => `${key(name)} = ${inline(item)}`);
  return members.length === 0 ? "{}" : `{ ${members.join(", ")} }`;
}

function expression(value: unknown): string {
  const lines = typeof value === "string" ? value.split(/(?<=\n)/) : [];
  if (lines.length > 1) return `join("", ${multilineList(lines.map(hclString))})`;
  return Array.isArray(value) && inline(value).length > WIDTH ? multilineList(value.map(inline)) : inline(value);
}

/** Neighbours that take one line each have their equals signs aligned. */
function assignments(values: object): string[] {
  const groups: [string, string][][] = [[]];
  for (const [name, value] of Object.entries(values).filter(([, each]) => each !== undefined)) {
    const text = expression(value);
    if (text.includes("\n")) groups.push([[name, text]], []);
    else groups.at(-1)?.push([name, text]);
  }
  return groups.flatMap((group) => {
    const width = Math.max(...group.map(([name]) => name.length));
    return group.map(([name, text]) => `${name.padEnd(width)} = ${text}`);
  });
}

/** Each part is a set of arguments or a nested block. An empty line sets the parts apart. */
export function block(header: string, ...parts: (object | string | false)[]): string {
  const texts = parts.map((part) => (typeof part === "object" ? assignments(part).join("\n") : part)).filter(Boolean);
  return texts.length === 0 ? `${header} {}` : `${header} {\n${indent(texts.join("\n\n"))}\n}`;
}

export const comment = (lines: string[]): string => lines.map((line) => `# ${line}\n`).join("");
