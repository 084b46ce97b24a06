import { quote } from "../../provider/util/quote";
import {
  adminGroups,
  type AdoptedCluster,
  ALLOWLIST_NOTE,
  clusterHeading,
  howToDelete,
  Identifiers,
  INTRODUCTION,
  isAdmin,
  methodOf,
  MONITOR_NOTE,
  nameOn,
  ofKind,
  type Options,
  type Program,
} from "./adoption";
import { type Adoptable, asDeclared } from "./inventory";
import { block, Code } from "./literal";

export const TYPESCRIPT_PASSWORD = 'password: new pulumi.Config().requireSecret("<key>")';

/** Writes the statements that adopt one cluster. */
class ClusterWriter {
  readonly secrets: Program["secrets"] = [];
  /** The variables of the cluster's LDAP settings and of its admins, if anything refers to them. */
  private readonly ldap?: string;
  private readonly admins?: string;
  private readonly connection?: string;
  /** The variables of the admins that an allowlist cannot name, which are not in `admins`. */
  private readonly unlisted: string[] = [];

  constructor(
    private readonly cluster: AdoptedCluster,
    private readonly options: Options,
    private readonly identifiers: Identifiers,
  ) {
    const { name } = cluster.route;
    const hasLdapAdmins = cluster.resources.some((each) => methodOf(each) === "Ldap");
    if (hasLdapAdmins && ofKind(cluster, "LdapAuthentication").length > 0) this.ldap = identifiers.make(name, "ldap");
    if (options.allowlist || ofKind(cluster, "IdpAuthentication").length > 0)
      this.admins = identifiers.make(name, "admins");
    if (name !== undefined && !options.usesStackConfig) this.connection = identifiers.make(name, "connection");
  }

  paragraphs(): string[] {
    const { cluster, admins } = this;
    const statements = (kind: string): string[] => ofKind(cluster, kind).map((each) => this.adopt(each));
    return [
      ...clusterHeading(cluster).map((heading) => `// ---- ${heading} ----`),
      ...cluster.omissions.map((omission) => `// ${omission(asDeclared)}`),
      ...this.declareConnection(),
      ...statements("LoginBanner"),
      ...statements("LdapAuthentication"),
      ...(admins ? [`const ${admins}: ClusterAdmin[] = [];`] : []),
      ...adminGroups(cluster).flatMap((group) => [
        `// ${group.heading}`,
        ...group.admins.map((admin) => this.adopt(admin)),
      ]),
      ...statements("IdpAuthentication"),
      ...this.guards(),
    ];
  }

  private declareConnection(): string[] {
    const { name = "", settings, password } = this.cluster.route;
    if (!this.connection) return [];
    if (password !== "own") return [`const ${this.connection} = ${block(settings)};`];
    const key = this.identifiers.make(name, "password");
    this.secrets.push({ key, cluster: name });
    const secret = new Code(`new pulumi.Config().requireSecret(${quote(key)})`);
    return [`const ${this.connection} = ${block({ ...settings, password: secret })};`];
  }

  private construct(kind: string, name: string, inputs: object, options: (string | false | undefined)[]): string {
    const target = this.connection ? { connection: new Code(this.connection) } : { cluster: this.cluster.route.name };
    const given = options.filter(Boolean).join(", ");
    return `new ${kind}(${quote(nameOn(this.cluster, name))}, ${block({ ...target, ...inputs })}${given && `, { ${given} }`})`;
  }

  private adopt(resource: Adoptable): string {
    const { kind, name, id, inputs, note, canBeListed } = resource;
    const ldap = methodOf(resource) === "Ldap" ? this.ldap : undefined;
    const admins = this.unlisted.length > 0 ? `[...${[this.admins, ...this.unlisted].join(", ")}]` : this.admins;
    const dependency = kind === "IdpAuthentication" ? admins : ldap;
    const options = [
      `import: ${quote(id)}`,
      this.options.protect && "protect: true",
      dependency && `dependsOn: ${dependency}`,
    ];
    let code = this.construct(kind, name, inputs, options);
    if (kind === "LdapAuthentication" && this.ldap) code = `const ${this.ldap} = ${code}`;
    if (isAdmin(resource) && this.admins && canBeListed) code = `${this.admins}.push(${code})`;
    if (canBeListed === false && ofKind(this.cluster, "IdpAuthentication").length > 0) {
      const variable = this.identifiers.make(this.cluster.route.name, name);
      this.unlisted.push(variable);
      code = `const ${variable} = ${code}`;
    }
    return `${note ? `// ${note(asDeclared)}\n` : ""}${code};`;
  }

  private guards(): string[] {
    const { allowlist, monitorFrom, protect } = this.options;
    const guard = (note: string, kind: string, name: string, inputs: object): string =>
      `// ${note}\n${this.construct(kind, name, inputs, [protect && "protect: true"])};`;
    const usernames = new Code(`${this.admins ?? ""}.map((admin) => admin.username)`);
    return [
      ...(allowlist ? [guard(ALLOWLIST_NOTE, "ClusterAdminAllowlist", "nobody-else", { usernames })] : []),
      ...(this.cluster.canBeMonitored
        ? [guard(MONITOR_NOTE, "AccessMonitor", "watch", { reviewedUntil: monitorFrom })]
        : []),
    ];
  }
}

export function typescriptProgram(clusters: AdoptedCluster[], options: Options): Program {
  const identifiers = new Identifiers();
  const writers = clusters.map((cluster) => new ClusterWriter(cluster, options, identifiers));
  const paragraphs = writers.flatMap((writer) => writer.paragraphs());
  const secrets = writers.flatMap((writer) => writer.secrets);
  const classes = new Set([
    "ClusterAdmin",
    ...clusters.flatMap(({ resources }) => resources.map(({ kind }) => kind)),
    ...(options.allowlist ? ["ClusterAdminAllowlist"] : []),
    ...(clusters.some(({ canBeMonitored }) => canBeMonitored) ? ["AccessMonitor"] : []),
  ]);
  const head = [
    `// ${INTRODUCTION}`,
    `// ${howToDelete(options)}`,
    `// A cluster tells no password. To watch a local admin's, add ${TYPESCRIPT_PASSWORD}.`,
    ...(secrets.length > 0 ? ['import * as pulumi from "@pulumi/pulumi";'] : []),
    `import { ${[...classes].sort().join(", ")} } from "pulumi-netapp-element";`,
  ];
  return { text: `${[head.join("\n"), ...paragraphs].join("\n\n")}\n`, secrets };
}
