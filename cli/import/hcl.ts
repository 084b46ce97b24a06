// A configuration for Terraform and OpenTofu. Each cluster of a fleet gets an alias of the provider.
import { OLDEST_CLI, secretNames, snakeCase, SOURCE, typeName } from "../../provider/hosts/terraform/names";
import {
  adminGroups,
  type AdoptedCluster,
  ALLOWLIST_NOTE,
  clusterHeading,
  Identifiers,
  methodOf,
  MONITOR_NOTE,
  ofKind,
  type Options,
  type Program,
} from "./adoption";
import { block, comment } from "./hclBlocks";
import type { Adoptable } from "./inventory";
import { Code } from "./literal";

export const HCL_PASSWORD = "password_wo = var.<name>";

/** A secret field is a write-only attribute, which has a name of its own. */
const attributeName = (field: string): string =>
  field === "searchBindPassword" ? secretNames(field).value : snakeCase(field);

const renamed = (values: object): object =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [snakeCase(name), value]));

class ConfigurationWriter {
  readonly blocks: string[] = [];
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers([], "snake");
  /** The lines that are to stand above the next block. */
  private comments: string[] = [];

  constructor(private readonly options: Options) {}

  addCluster(cluster: AdoptedCluster): void {
    const { protect, allowlist, monitorFrom } = this.options;
    this.comments.push(
      ...clusterHeading(cluster).map((heading) => `---- ${heading} ----`),
      ...cluster.omissions.map((omission) => omission(attributeName)),
    );
    const provider = this.addProvider(cluster);
    const declare = (kind: string, name: string, inputs: object, needs: string[] = []): string => {
      const [type, label] = [typeName(kind), this.identifiers.make(cluster.route.name, name)];
      const order = needs.length > 0 && { depends_on: needs.map((address) => new Code(address)) };
      const lifecycle = protect && block("lifecycle", { prevent_destroy: true });
      this.add(block(`resource "${type}" "${label}"`, { provider }, renamed(inputs), order, lifecycle));
      return `${type}.${label}`;
    };
    const adopt = ({ kind, name, inputs, id, note }: Adoptable, needs?: string[]): string => {
      if (note) this.comments.push(note(attributeName));
      const address = declare(kind, name, inputs, needs);
      this.add(block("import", { to: new Code(address), id }));
      return address;
    };

    for (const banner of ofKind(cluster, "LoginBanner")) adopt(banner);
    const ldap = ofKind(cluster, "LdapAuthentication").map((each) => adopt(each));
    const admins = adminGroups(cluster).flatMap((group) => {
      this.comments.push(group.heading);
      return group.admins.map((admin) => ({ admin, address: adopt(admin, methodOf(admin) === "Ldap" ? ldap : []) }));
    });
    const addresses = admins.map(({ address }) => address);
    for (const signOn of ofKind(cluster, "IdpAuthentication")) adopt(signOn, addresses);
    if (allowlist) {
      this.comments.push(ALLOWLIST_NOTE);
      const listed = admins.filter(({ admin }) => admin.canBeListed);
      declare("ClusterAdminAllowlist", "nobody-else", {
        usernames: listed.map(({ address }) => new Code(`${address}.username`)),
      });
    }
    if (cluster.canBeMonitored) {
      this.comments.push(MONITOR_NOTE);
      declare("AccessMonitor", "watch", { reviewedUntil: monitorFrom });
    }
  }

  /** Declares how the cluster is reached. Returns its alias, unless it has the default provider. */
  private addProvider({ route: { name, settings, password: origin } }: AdoptedCluster): Code | undefined {
    const alias = name === undefined ? undefined : this.identifiers.make(name);
    const variable = origin === "environment" ? undefined : this.identifiers.make(name, "password");
    this.add(
      block('provider "element"', { alias, ...renamed(settings), password: variable && new Code(`var.${variable}`) }),
    );
    if (variable !== undefined) {
      this.add(block(`variable "${variable}"`, { type: new Code("string"), sensitive: true, ephemeral: true }));
      this.secrets.push({ key: variable, cluster: name ?? String(settings.endpoint) });
    }
    return alias === undefined ? undefined : new Code(`element.${alias}`);
  }

  private add(text: string): void {
    this.blocks.push(comment(this.comments.splice(0)) + text);
  }
}

export function hclConfiguration(clusters: AdoptedCluster[], options: Options): Program {
  const writer = new ConfigurationWriter(options);
  for (const cluster of clusters) writer.addCluster(cluster);
  const introduction = comment([
    "This configuration adopts what it declares as it is, so the first apply changes nothing on a cluster.",
    "Taking a resource and its import block out deletes what it stands for, even with prevent_destroy.",
    `A cluster tells no password. To watch a local admin's, add ${HCL_PASSWORD} to its resource.`,
  ]);
  const requirements = block(
    "terraform",
    { required_version: `>= ${OLDEST_CLI}` },
    block("required_providers", { element: { source: SOURCE } }),
  );
  return { text: `${introduction}\n${[requirements, ...writer.blocks].join("\n\n")}\n`, secrets: writer.secrets };
}
