import type { z } from "zod";
import { storable } from "../provider/cluster/admins/attributes";
import { PRIMARY_ID } from "../provider/cluster/admins/adminList";
import { quote } from "../provider/client/errors";
import type { Admin, Banner, LdapConfiguration } from "../provider/client/methods";
import { clusterAdmin } from "../provider/resources/clusterAdmin";
import { ldapAuthentication, ldapInputs } from "../provider/resources/ldapAuthentication";
import { loginBanner } from "../provider/resources/loginBanner";
import { validate } from "../provider/lifecycle/validate";
import { withoutUndefined, type Props, sameJson } from "../provider/util/json";
import { block } from "./literal";

/** What a cluster has. The banner or the LDAP settings are absent when the account may not read them. */
export interface Inventory {
  admins: Admin[];
  banner?: Banner;
  ldap?: LdapConfiguration;
}

const HEADINGS = { Cluster: "Local admins", Ldap: "LDAP users and groups", Idp: "Single sign-on (IdP) admins" };

const HEADER = `// Adopts the cluster as it is, so the first \`pulumi up\` changes nothing on it. From then on, deleting a
// resource here deletes what it stands for. Passwords cannot be read: add one where you want it managed.`;

/** A resource name from a username: the first part of a distinguished name, or the value of a SAML attribute. */
function slug(username: string): string {
  const telling = /^[^=,]+=((?:\\.|[^,])+)/.exec(username)?.[1] ?? username;
  const words = telling.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["unnamed"];
  return Array.from(words.join("-")).slice(0, 48).join("").replace(/-$/, "");
}

class Writer {
  readonly classes = new Set<string>();
  readonly paragraphs: string[] = [];
  readonly omissions: string[] = [];
  private readonly names = new Set<string>();

  omit(what: string, reason: string): void {
    this.omissions.push(`${what} is left out: ${reason}`);
    this.paragraphs.push(`// ${what} is left out: ${reason}`);
  }

  /** Declares a resource, unless a preview would refuse it. Returns whether it did. */
  declare(
    { kind, schema }: { kind: string; schema: z.ZodObject },
    resource: { what: string; name: string; args: Props; options: string; lead?: string },
  ): boolean {
    const { what, args, options, lead = "" } = resource;
    const [failure] = validate(schema, {}, args).failures;
    if (failure) {
      this.omit(what, `its ${failure.property} ${failure.reason}`);
      return false;
    }
    let name = resource.name;
    for (let n = 2; this.names.has(name); n++) name = `${resource.name}-${n}`;
    this.names.add(name);
    this.classes.add(kind);
    this.paragraphs.push(`${lead}new ${kind}(${quote(name)}, ${block(args)}, { ${options} });`);
    return true;
  }
}

function writeAdmin(writer: Writer, admin: Admin, afterLdap: boolean): void {
  const { clusterAdminID, username, access, attributes, authMethod } = admin;
  const what = `The admin ${quote(username)}`;
  if (!sameJson(attributes, storable(attributes))) {
    writer.omit(what, "its attributes have a key that Pulumi cannot carry.");
    return;
  }
  writer.declare(clusterAdmin, {
    what,
    name: slug(username),
    args: withoutUndefined({
      username,
      authMethod: authMethod === "Cluster" ? undefined : authMethod,
      access,
      attributes: sameJson(attributes, {}) ? undefined : attributes,
      acceptEula: true,
    }),
    options: `import: "${clusterAdminID}"${afterLdap && authMethod === "Ldap" ? ", dependsOn: ldap" : ""}`,
    lead: clusterAdminID === PRIMARY_ID ? "// The primary admin: its access is fixed, and it is never deleted.\n" : "",
  });
}

/** A program that adopts the inventory, and what it had to leave out. */
export function adoptingProgram({ admins, banner, ldap }: Inventory): { text: string; omissions: string[] } {
  const writer = new Writer();
  const forbidden = "this account may not read it.";

  if (!banner) writer.omit("The login banner", forbidden);
  else
    writer.declare(loginBanner, {
      what: "The login banner",
      name: "banner",
      args: banner,
      options: 'import: "login-banner"',
    });

  let afterLdap = false;
  if (!ldap) writer.omit("The LDAP configuration", forbidden);
  else if (ldap.enabled) {
    const note =
      ldap.authType === "SearchAndBind" ? "// Add searchBindPassword before you change these settings.\n" : "";
    afterLdap = writer.declare(ldapAuthentication, {
      what: "The LDAP configuration",
      name: "ldap",
      args: ldapInputs(ldap),
      options: 'import: "ldap"',
      lead: note + (admins.some(({ authMethod }) => authMethod === "Ldap") ? "const ldap = " : ""),
    });
  }

  const sorted = admins.toSorted((a, b) => a.clusterAdminID - b.clusterAdminID);
  for (const [method, heading] of Object.entries(HEADINGS)) {
    const group = sorted.filter(({ authMethod }) => authMethod === method);
    if (group.length > 0) writer.paragraphs.push(`// ${heading}`);
    for (const admin of group) writeAdmin(writer, admin, afterLdap);
  }
  for (const admin of sorted) if (!Object.hasOwn(HEADINGS, admin.authMethod)) writeAdmin(writer, admin, afterLdap);

  const imports = `import { ${[...writer.classes].sort().join(", ")} } from "pulumi-netapp-element";`;
  return { text: [`${HEADER}\n${imports}`, ...writer.paragraphs].join("\n\n"), omissions: writer.omissions };
}
