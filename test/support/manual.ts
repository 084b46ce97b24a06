import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./processes";

/** The blocks of code in one language that one of the manual's guides has. */
export const blocksIn = (guide, language) =>
  [...readFileSync(join(ROOT, "docs", "guides", guide), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, marked]) => marked === language)
    .map(([, , code]) => code);

export const commandsIn = (guide) => blocksIn(guide, "sh");
