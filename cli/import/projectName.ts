import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { readTextFile } from "../../provider/util/files";

/** The project may be an earlier import of a whole fleet. */
const MAX_MEGABYTES = 100;

/** The name of the project that is in the file's folder, so that its stacks stay its own, or else that folder's name. */
export function projectName(out = "Pulumi.yaml"): string {
  const folder = dirname(resolve(out));
  const project = resolve(folder, "Pulumi.yaml");
  const existing = existsSync(project)
    ? /^name:\s*["']?([\w.-]+)/m.exec(readTextFile(project, MAX_MEGABYTES))?.[1]
    : undefined;
  const name = basename(folder)
    .replace(/[^\w.-]+/g, "-")
    .slice(0, 100);
  // Under these two names, a project's own config would be taken for the provider's or for Pulumi's.
  return existing ?? (/[a-z]/i.test(name) && !["element", "pulumi"].includes(name) ? name : "storage");
}
