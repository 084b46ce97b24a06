// The TypeScript that has a statement for each resource.
import { quote, shellQuote } from "../../provider/util/quote";
import type { ClusterGraph, DeclaredResource } from "./graph";
import { clusterComments, Code, Identifiers, logicalName, type Program } from "./printer";
import { block, type Body, comment, secretInConfig } from "./typescriptText";

class StatementPrinter {
  readonly paragraphs: string[] = [];
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers("camel");

  addCluster(cluster: ClusterGraph): void {
    const { resources, listable } = cluster;
    this.paragraphs.push(...clusterComments(cluster).map(comment));
    const target = this.addConnection(cluster);

    // The listable admins go into one array, so that an admin who is added later needs only one more statement.
    const referenced = new Set(resources.flatMap(({ dependsOn, usernamesOf = [] }) => [...dependsOn, ...usernamesOf]));
    const inArray = new Set(listable.filter((admin) => referenced.has(admin)));
    const admins = this.identifiers.make(cluster.name, "admins");
    const needsArray = inArray.size > 0 || resources.some(({ usernamesOf }) => usernamesOf);
    const firstUserOfArray = resources.find(({ heading, usernamesOf }) => heading ?? usernamesOf);

    // A resource that depends on one admin in the array depends on all of them.
    const referTo = (others: DeclaredResource[]): string => {
      const variables = others.filter((each) => !inArray.has(each)).map((each) => this.identifiers.of(cluster, each));
      if (variables.length === 0) return admins;
      const items = variables.length < others.length ? [`...${admins}`, ...variables] : variables;
      return items.length === 1 ? items.join("") : `[${items.join(", ")}]`;
    };

    for (const resource of resources) {
      const { kind, inputs, importId, protect, dependsOn, usernamesOf, heading, note } = resource;
      const usernames = usernamesOf && new Code(`${admins}.map((admin) => admin.username)`);
      const options = [
        importId !== undefined && `import: ${quote(importId)}`,
        protect && "protect: true",
        dependsOn.length > 0 && `dependsOn: ${referTo(dependsOn)}`,
      ].filter(Boolean);
      const args = [quote(logicalName(cluster, resource)), block({ ...target, ...inputs, usernames })];
      if (options.length > 0) args.push(`{ ${options.join(", ")} }`);

      let code = `new ${kind}(${args.join(", ")})`;
      if (inArray.has(resource)) code = `${admins}.push(${code})`;
      else if (referenced.has(resource)) code = `const ${this.identifiers.of(cluster, resource)} = ${code}`;

      if (needsArray && resource === firstUserOfArray) this.paragraphs.push(`const ${admins}: ClusterAdmin[] = [];`);
      if (heading) this.paragraphs.push(comment(heading));
      this.paragraphs.push(note ? `${comment(note)}\n${code};` : `${code};`);
    }
  }

  /** Declares how the cluster is reached, unless the stack's config does. Returns the inputs that pick the cluster. */
  private addConnection({ name, label, settings, isInStackConfig, passwordSource }: ClusterGraph): object {
    // A program cannot set the default connection's name.
    if (name === undefined && label !== undefined && !isInStackConfig)
      this.paragraphs.push(
        comment(`For messages to use that name, run: pulumi config set element:name -- ${shellQuote(label)}`),
      );
    if (name === undefined || isInStackConfig) return { cluster: name };
    const variable = this.identifiers.make(name, "connection");
    const password = passwordSource === "own" ? this.addSecret(name, label) : undefined;
    this.paragraphs.push(`const ${variable} = ${block({ ...settings, password })};`);
    return { connection: new Code(variable) };
  }

  private addSecret(name: string, cluster = name): Code {
    const key = this.identifiers.make(name, "password");
    this.secrets.push({ key, cluster });
    return secretInConfig(key);
  }
}

export function printStatements(clusters: ClusterGraph[]): Body {
  const printer = new StatementPrinter();
  for (const cluster of clusters) printer.addCluster(cluster);
  return { paragraphs: printer.paragraphs, secrets: printer.secrets, types: [] };
}
