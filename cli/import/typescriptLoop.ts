// The loop that declares a fleet's tables. It gives the resources the order that `graph.ts` decides, and a test compares the two.
import type { DeclaredResource } from "./graph";
import { comment } from "./typescriptText";

/** The resources of which a cluster has at most one, each with its column in the table of clusters. */
export const SETTINGS = [
  { column: "banner", kind: "LoginBanner" },
  { column: "ldap", kind: "LdapAuthentication" },
  { column: "sso", kind: "IdpAuthentication" },
];

/** The statement that declares a resource. Its name is one of ours, so no text from a cluster gets into the template. */
function declare({ kind, name, protect }: DeclaredResource, inputs: string, ...options: string[]): string {
  const all = protect ? [...options, "protect: true"] : options;
  const last = all.length > 0 ? `, { ${all.join(", ")} }` : "";
  return `new ${kind}(\`\${cluster.name}/${name}\`, { ...target, ${inputs} }${last});`;
}

/** The loop has a statement only for the kinds among `resources`, which are those of all clusters. */
export function printLoop(resources: DeclaredResource[], hasUnlisted: boolean): string {
  const [banner, ldap, sso, allowlist, monitor] = [
    "LoginBanner",
    "LdapAuthentication",
    "IdpAuthentication",
    "ClusterAdminAllowlist",
    "AccessMonitor",
  ].map((kind) => resources.find((resource) => resource.kind === kind));
  const adopt = (resource: DeclaredResource, column: string, ...options: string[]): string =>
    declare(resource, `...cluster.${column}`, `import: cluster.ids?.${column}`, ...options);
  const listed = hasUnlisted ? "accounts.filter((_, index) => !here[index]?.unlisted)" : "accounts";

  const lines = [
    "const target = { cluster: cluster.cluster, connection: cluster.connection };",
    banner && `if (cluster.banner) ${adopt(banner, "banner")}`,
    ldap && `const ldap = cluster.ldap && ${adopt(ldap, "ldap")}`,
    "",
    "const here = admins.filter(({ on }) => on.includes(cluster.name));",
    `${(sso ?? allowlist) ? "const accounts = here.map" : "here.forEach"}(({ on, name, ids = {}, protect, ${hasUnlisted ? "unlisted, " : ""}...args }) =>`,
    "  new ClusterAdmin(`${cluster.name}/${name ?? args.username}`, { ...target, ...args, acceptEula: true }, {",
    "    import: new Map(Object.entries(ids)).get(cluster.name),",
    "    protect,",
    ldap && '    dependsOn: ldap && args.authMethod === "Ldap" ? [ldap] : [],',
    "  }),",
    ");",
    (sso ?? allowlist ?? monitor) && "",
    sso && `if (cluster.sso) ${adopt(sso, "sso", "dependsOn: accounts")}`,
    allowlist?.note && comment(allowlist.note),
    allowlist && declare(allowlist, `usernames: ${listed}.map(({ username }) => username)`),
    monitor?.note && comment(monitor.note),
    monitor && `if (cluster.reviewedUntil) ${declare(monitor, "reviewedUntil: cluster.reviewedUntil")}`,
  ];
  const body = lines.filter((line) => line !== undefined).map((line) => line && `  ${line}`);
  return ["for (const cluster of clusters) {", ...body, "}"].join("\n");
}
