// The JSON that users keep. A later version may add members to it, but must keep each one and its type.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { ROOT } from "./processes";

const FIXTURES = join(ROOT, "test", "fixtures");

/** The path and the type of each value. The items of a list share one path. */
function membersOf(value, path = "") {
  if (value === null) return [`${path}: null`];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => membersOf(item, `${path}.${Array.isArray(value) ? "*" : key}`));
}

/** Demands that today's output has the members of each version's fixture. `RECORD_STATE=1` adds this version's. */
export function expectStoredMembers(format, output) {
  const current = join(FIXTURES, `${format}-${version}.json`);
  if (process.env.RECORD_STATE && !existsSync(current)) writeFileSync(current, output);
  expect(existsSync(current)).toBe(true);
  const today = new Set(membersOf(JSON.parse(output)));
  for (const file of readdirSync(FIXTURES).filter((name) => name.startsWith(`${format}-`))) {
    const stored = new Set(membersOf(JSON.parse(readFileSync(join(FIXTURES, file), "utf8"))));
    expect([file, [...stored].filter((member) => !today.has(member))]).toEqual([file, []]);
  }
}
