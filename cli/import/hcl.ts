// A configuration for Terraform and OpenTofu. Each cluster of a fleet gets an alias of the provider.
import { OLDEST_CLI, snakeCase, SOURCE, typeName } from "../../provider/hosts/terraform/names";
import type { ClusterGraph, DeclaredResource } from "./graph";
import { block, comment } from "./hclText";
import { clusterComments, Code, FIRST_PASSWORD, Identifiers, type Program, resourceComments } from "./printer";

export const HCL_PASSWORD = "password_wo = var.<name>";

const toAttributes = (values: object): object =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [snakeCase(name), value]));

class HclPrinter {
  readonly blocks: string[] = [];
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers("snake");
  /** The lines that are to stand above the next block. */
  private comments: string[] = [];

  addCluster(cluster: ClusterGraph): void {
    this.comments.push(...clusterComments(cluster));
    const provider = this.addProvider(cluster);
    const addressOf = (resource: DeclaredResource): string =>
      `${typeName(resource.kind)}.${this.identifiers.of(cluster, resource)}`;

    for (const resource of cluster.resources) {
      const { kind, inputs, importId, protect, dependsOn, usernamesOf } = resource;
      const header = `resource "${typeName(kind)}" "${this.identifiers.of(cluster, resource)}"`;
      const usernames = usernamesOf?.map((admin) => new Code(`${addressOf(admin)}.username`));
      const order = dependsOn.length > 0 && { depends_on: dependsOn.map((other) => new Code(addressOf(other))) };
      const lifecycle = protect && block("lifecycle", { prevent_destroy: true });
      this.comments.push(...resourceComments(resource));
      this.add(block(header, { provider }, { ...toAttributes(inputs), usernames }, order, lifecycle));
      if (importId !== undefined) this.add(block("import", { to: new Code(addressOf(resource)), id: importId }));
    }
  }

  /** Declares how the cluster is reached. Returns its alias, unless it has the default provider. */
  private addProvider({ name, label, settings, passwordSource }: ClusterGraph): Code | undefined {
    const alias = name === undefined ? undefined : this.identifiers.make(name);
    const variable = passwordSource === "environment" ? undefined : this.identifiers.make(name, "password");
    this.add(
      block('provider "element"', {
        alias,
        ...toAttributes(settings),
        password: variable && new Code(`var.${variable}`),
      }),
    );
    if (variable !== undefined) {
      this.add(block(`variable "${variable}"`, { type: new Code("string"), sensitive: true, ephemeral: true }));
      this.secrets.push({ key: variable, cluster: label ?? String(settings.endpoint) });
    }
    return alias === undefined ? undefined : new Code(`element.${alias}`);
  }

  private add(text: string): void {
    this.blocks.push(comment(this.comments.splice(0)) + text);
  }
}

export function printHcl(clusters: ClusterGraph[]): Program {
  const printer = new HclPrinter();
  for (const cluster of clusters) printer.addCluster(cluster);
  const introduction = comment([
    "This configuration adopts what it declares as it is, so the first apply changes nothing on a cluster.",
    "Taking a resource and its import block out deletes what it stands for, even with prevent_destroy.",
    `A cluster tells no password. To manage a local admin's, add ${HCL_PASSWORD} to its resource.`,
    FIRST_PASSWORD,
  ]);
  const requirements = block(
    "terraform",
    { required_version: `>= ${OLDEST_CLI}` },
    block("required_providers", { element: { source: SOURCE } }),
  );
  return { text: `${introduction}\n${[requirements, ...printer.blocks].join("\n\n")}\n`, secrets: printer.secrets };
}
