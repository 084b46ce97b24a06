/** Where both CLIs find the provider. No registry can answer for this host. */
export const SOURCE = "terraform.local/local/element";

/** The first version, of Terraform and of OpenTofu, that has write-only attributes. */
export const OLDEST_CLI = "1.11";

export const snakeCase = (name: string): string => name.replace(/(?<=[a-z\d])[A-Z]/g, "_$&").toLowerCase();

/** The type of a resource's kind or of a lookup, such as `element_cluster_admins` for `getClusterAdmins`. */
export const typeName = (name: string): string => `element_${snakeCase(name.replace(/^get/, ""))}`;

/** The three attributes that stand for a secret input. */
export function secretNames(field: string): { value: string; version: string; sent: string } {
  const name = snakeCase(field);
  return { value: `${name}_wo`, version: `${name}_wo_version`, sent: `${name}_sent` };
}
