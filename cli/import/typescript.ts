import { type Adoptable, type Inventory, quote } from "../../provider/inspect";
import { block } from "./literal";

export interface ProgramOptions {
  protect: boolean;
  allowlist: boolean;
}

const HEADINGS = { Cluster: "Local admins", Ldap: "LDAP users and groups", Idp: "Single sign-on (IdP) admins" };

const INTRODUCTION = `// This program adopts the cluster as it is, so the first \`pulumi up\` changes nothing on it.
// Passwords cannot be read from a cluster. Add one wherever you want it managed.`;

const PROTECTED = `// To delete a resource, take its protect option out and run \`pulumi up\`. Then take the resource out.`;
const UNPROTECTED = `// Taking a resource out of this program deletes what it stands for.`;

const isAdmin = ({ kind }: Adoptable): boolean => kind === "ClusterAdmin";
const methodOf = ({ inputs }: Adoptable): unknown => inputs.authMethod ?? "Cluster";

/** Writes a TypeScript program that adopts an inventory. */
class ProgramWriter {
  private readonly ofKind: (kind: string) => Adoptable[];
  private readonly usesLdapVariable: boolean;
  private readonly usesAdminsVariable: boolean;

  constructor(
    private readonly inventory: Inventory,
    private readonly options: ProgramOptions,
  ) {
    const { resources } = inventory;
    this.ofKind = (kind) => resources.filter((resource) => resource.kind === kind);
    this.usesLdapVariable =
      this.ofKind("LdapAuthentication").length > 0 && resources.some((each) => methodOf(each) === "Ldap");
    this.usesAdminsVariable = options.allowlist || this.ofKind("IdpAuthentication").length > 0;
  }

  write(): string {
    const { resources, omissions } = this.inventory;
    const { protect, allowlist } = this.options;
    const classes = new Set([
      "ClusterAdmin",
      ...resources.map(({ kind }) => kind),
      ...(allowlist ? ["ClusterAdminAllowlist"] : []),
    ]);
    const imports = `import { ${[...classes].sort().join(", ")} } from "pulumi-netapp-element";`;
    const paragraphs = [
      [INTRODUCTION, protect ? PROTECTED : UNPROTECTED, imports].join("\n"),
      ...omissions.map((omission) => `// ${omission}`),
      ...[...this.ofKind("LoginBanner"), ...this.ofKind("LdapAuthentication")].map((each) => this.statement(each)),
      ...(this.usesAdminsVariable ? ["const admins: ClusterAdmin[] = [];"] : []),
      ...this.admins(),
      ...this.ofKind("IdpAuthentication").map((each) => this.statement(each)),
      ...(allowlist ? [this.allowlist()] : []),
    ];
    return paragraphs.join("\n\n");
  }

  private admins(): string[] {
    return Object.entries(HEADINGS).flatMap(([method, heading]) => {
      const group = this.ofKind("ClusterAdmin").filter((admin) => methodOf(admin) === method);
      return group.length === 0 ? [] : [`// ${heading}`, ...group.map((admin) => this.statement(admin))];
    });
  }

  private dependency(resource: Adoptable): string | undefined {
    if (resource.kind === "IdpAuthentication") return "admins";
    return this.usesLdapVariable && methodOf(resource) === "Ldap" ? "ldap" : undefined;
  }

  private statement(resource: Adoptable): string {
    const { kind, name, id, inputs, note, canBeListed } = resource;
    const dependency = this.dependency(resource);
    const options = [
      `import: ${quote(id)}`,
      this.options.protect && "protect: true",
      dependency && `dependsOn: ${dependency}`,
    ];
    let code = `new ${kind}(${quote(name)}, ${block(inputs)}, { ${options.filter(Boolean).join(", ")} })`;
    if (kind === "LdapAuthentication" && this.usesLdapVariable) code = `const ldap = ${code}`;
    if (isAdmin(resource) && this.usesAdminsVariable && canBeListed) code = `admins.push(${code})`;
    return `${note ? `// ${note}\n` : ""}${code};`;
  }

  private allowlist(): string {
    const options = this.options.protect ? ", { protect: true }" : "";
    return `// Any other account counts as drift.
new ClusterAdminAllowlist("nobody-else", {
  usernames: admins.map((admin) => admin.username),
}${options});`;
  }
}

export const adoptingProgram = (inventory: Inventory, options: ProgramOptions): string =>
  new ProgramWriter(inventory, options).write();
