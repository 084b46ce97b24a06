import { HOST } from "./host";

/**
 * The drift warnings in some output, by the resource's name. Each must name its cluster, which is left out here.
 * `TIME` stands for each time.
 */
export function driftWarnings(output) {
  const lines = (output.split("Diagnostics:")[1] ?? output).matchAll(
    /^\s*warning: \w+ "([^"]+)": (.*) The cluster is .*\.$/gm,
  );
  const warnings = {};
  for (const [, name, text] of lines) {
    // Terraform tries a password after it has read the rest, and so warns of it apart.
    const isApart = HOST === "terraform" && text.startsWith("its password");
    if (name in warnings && !isApart) throw new Error(`There are two warnings for ${name}:\n${output}`);
    const timeless = text.replace(/\d{4}-\d\d-\d\d \d\d:\d\d UTC/g, "TIME");
    warnings[name] = name in warnings ? `${warnings[name]} ${timeless}` : timeless;
  }
  return warnings;
}

export const BACKUP = { user: "backup", ip: "192.0.2.7" };
export const BY_BACKUP = 'By "backup" from 192.0.2.7 at TIME.';
