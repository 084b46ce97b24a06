import { HOST } from "./host";

/** Pulumi's warning starts with its resource. Terraform's starts with the object, and the CLI adds the resource's address. */
const DRIFT_WARNING =
  HOST === "terraform"
    ? /^Warning: The (?:admin "(?:[^"\\]|\\.)*"|[\w -]+): (?<text>.*) The cluster is .*\.\n {2}with \w+\.(?<name>.+)$/gm
    : /^\s*warning: \w+ "(?<name>[^"]+)": (?<text>.*) The cluster is .*\.$/gm;

/** The errors and warnings of a run, each of them once. The output before them also shows them as they arrive. */
export const diagnosticsOf = (output) => output.split("Diagnostics:")[1] ?? output;

/**
 * The drift warnings in some output, by the resource's name. Each must name its cluster, which is left out here.
 * `TIME` stands for each time.
 */
export function driftWarnings(output) {
  const warnings = {};
  for (const { groups } of diagnosticsOf(output).matchAll(DRIFT_WARNING)) {
    const { name, text } = groups;
    // Terraform tries a password after it has read the rest, and so warns of it apart.
    const isApart = HOST === "terraform" && /^(it got a new|its) password/.test(text);
    if (name in warnings && !isApart) throw new Error(`There are two warnings for ${name}:\n${output}`);
    const timeless = text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d UTC/g, "TIME");
    warnings[name] = name in warnings ? `${warnings[name]} ${timeless}` : timeless;
  }
  return warnings;
}

export const BACKUP = { user: "backup", ip: "192.0.2.7" };
export const BY_BACKUP = 'By "backup" from 192.0.2.7 at TIME.';
