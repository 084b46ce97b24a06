import type { Adoptable } from "./inventory";

/** The file that `pulumi import --file` takes. */
export function importFile(resources: Adoptable[]): string {
  // Pulumi makes a variable of each `name`, so these must differ as identifiers do, even between types.
  // YAML keeps the name `pulumi` for itself.
  const taken = new Set(["pulumi"]);
  const entries = resources.map(({ type, name: logicalName, id }) => {
    const base = logicalName
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "_")
      .replace(/^(?![a-z])_?/, "admin_");
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}_${count}`;
    taken.add(name);
    return { type, name, logicalName, id };
  });
  return JSON.stringify({ resources: entries }, undefined, 2);
}
