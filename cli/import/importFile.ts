import { pluginType } from "../../provider/hosts/pulumi/urn";
import type { Inventory } from "./inventory";
import { Identifiers, type Program } from "./printer";

/** The file that `pulumi import --file` takes. It has no place for order or protection, so it needs no graph. */
export function printImportFile(inventories: Inventory[]): Program {
  // Pulumi makes a variable of each `name`, so these must differ as identifiers do, even between types.
  // YAML keeps the name `pulumi` for itself.
  const identifiers = new Identifiers("snake", ["pulumi"]);
  const adoptables = inventories.flatMap((inventory) => inventory.resources);
  const resources = adoptables.map(({ kind, name: logicalName, id }) => {
    const base = logicalName
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "_")
      .replace(/^(?![a-z])_?/, "admin_");
    return { type: pluginType(kind), name: identifiers.claim(base), logicalName, id };
  });
  return { text: `${JSON.stringify({ resources }, undefined, 2)}\n`, secrets: [] };
}
