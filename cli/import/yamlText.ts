// Values as a Pulumi YAML program has to spell them, so that a cluster's text stays that very text.
import { Document, isScalar, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { isJsonObject } from "../../provider/util/json";
import { escapeCommands, escapeUnits } from "../../provider/util/quote";
import { Code } from "./printer";

export const reference = (path: string): Code => new Code(`\${${path}}`);

/** A variable that holds no text. Pulumi takes a key that starts with `fn::` for a function, unless this comes first. */
export const EMPTY_VARIABLE = "nothing";

const YAML_KEYWORDS = /^(null|true|false|yes|no|on|off|y|n)$/i;

/** What YAML does not allow as it is, or reads as a line break. JSON's quoting leaves these alone. */
const NEEDS_ESCAPE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;

function scalar(text: string, type: Scalar.Type): Scalar {
  return Object.assign(new Scalar(text), { type });
}

function textNode(text: string): Scalar {
  const escaped = text.replaceAll("$", () => "$$");
  if (/^[a-z]([\w./:-]*\w)?$/i.test(text) && !YAML_KEYWORDS.test(text)) return scalar(text, "PLAIN");
  const isTidyLines = /^([!-~]([ -~]*[!-~])?\n+)+[ -~]*$/.test(text) && !/( |\n\n)$/.test(text);
  // A block has no escapes.
  return scalar(escaped, isTidyLines && text === escapeCommands(text) ? "BLOCK_LITERAL" : "QUOTE_DOUBLE");
}

/** Pulumi interpolates nothing in a project's config, so a dollar sign there must not be doubled. */
export const configValue = (value: unknown): unknown =>
  typeof value === "string" && value.includes("$") ? scalar(value, "QUOTE_DOUBLE") : value;

export class YamlWriter {
  /** Whether the program has to declare the variable `EMPTY_VARIABLE`. */
  needsEmptyVariable = false;

  node(value: unknown): Node {
    if (value instanceof YAMLMap || value instanceof Scalar) return value;
    if (value instanceof Code) return scalar(value.text, "PLAIN");
    if (typeof value === "string") return textNode(value);
    if (Array.isArray(value)) {
      const items = value.map((item) => this.node(item));
      const flow = items.every((item) => isScalar(item) && item.type === "PLAIN" && /^\w+$/.test(String(item.value)));
      return Object.assign(new YAMLSeq(), { items, flow });
    }
    if (!isJsonObject(value)) return new Scalar(value);
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.assign(new YAMLMap(), { items: members.map(([key, item]) => this.pair(key, item)) });
  }

  /** A member of a map, with any lines of comment above it. */
  pair(name: string, value: unknown, comments?: string[]): Pair {
    const key = textNode(name);
    if (key.type === "BLOCK_LITERAL") key.type = "QUOTE_DOUBLE";
    if (/^fn::/i.test(name)) {
      this.needsEmptyVariable = true;
      Object.assign(key, { value: `\${${EMPTY_VARIABLE}}${String(key.value)}`, type: "QUOTE_DOUBLE" });
    }
    if (comments)
      Object.assign(key, { spaceBefore: true, commentBefore: comments.map((line) => ` ${line}`).join("\n") });
    return new Pair(key, this.node(value));
  }

  text(value: object, comments: string[]): string {
    const document = new Document();
    document.contents = this.node(value);
    document.commentBefore = comments.map((line) => ` ${line}`).join("\n");
    const text = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, flowCollectionPadding: false });
    return text.replace(/^resources:\n +\n/m, "resources:\n").replace(NEEDS_ESCAPE, escapeUnits);
  }
}
