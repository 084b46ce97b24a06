// Finds the reasons for a failure in what an engine has written. Nothing else of a command's output gets into a review.
import { stripVTControlCharacters } from "node:util";
import type { EngineError } from "./step";

/** Pulumi's events have its own marks for colours. */
export const withoutColours = (text: string): string => stripVTControlCharacters(text).replace(/<\{%.*?%\}>/g, "");

export const pulumiErrorsIn = (stderr: string): EngineError[] =>
  withoutColours(stderr)
    .split(/^error: /m)
    .slice(1)
    .map((block) => ({ text: block.split("\n\n")[0] ?? "" }));

/** Each error is a summary, an indented piece of the configuration, and its detail. With colours, it stands in a frame. */
export function terraformErrorsIn(stderr: string): EngineError[] {
  const unframed = withoutColours(stderr).replace(/^[│╷╵] ?/gm, "");
  const blocks = unframed.split(/^(?=Error: |Warning: )/m).filter((block) => block.startsWith("Error: "));
  return blocks.map((block) => {
    const [summary = "", ...rest] = block.slice("Error: ".length).split("\n\n");
    const detail = rest.filter((paragraph) => !paragraph.startsWith(" ")).join(" ");
    const sentence = /[.?]$/.test(summary.trim()) ? summary : `${summary.trim()}.`;
    return { text: `${sentence} ${detail}`, resource: /^ +with (.+),$/m.exec(block)?.[1] };
  });
}
