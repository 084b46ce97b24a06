import { quote } from "../../provider/util/quote";
import type { ClusterGraph, Options, Resource } from "./graph";
import { clusterComments, Code, Identifiers, logicalName, type Program, pulumiIntroduction } from "./printer";
import { block } from "./typescriptText";

export const TYPESCRIPT_PASSWORD = 'password: new pulumi.Config().requireSecret("<key>")';

const comment = (line: string): string => `// ${line}`;

class TypeScriptPrinter {
  readonly paragraphs: string[] = [];
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers("camel");

  constructor(private readonly options: Options) {}

  addCluster(cluster: ClusterGraph): void {
    const { resources, listable } = cluster;
    this.paragraphs.push(...clusterComments(cluster).map(comment));
    const target = this.addConnection(cluster);

    // The listable admins go into one array, so that an admin who is added later needs only one more statement.
    const referenced = new Set(resources.flatMap(({ dependsOn, usernamesOf = [] }) => [...dependsOn, ...usernamesOf]));
    const inArray = new Set(listable.filter((admin) => referenced.has(admin)));
    const admins = this.identifiers.make(cluster.name, "admins");
    const needsArray = inArray.size > 0 || resources.some(({ usernamesOf }) => usernamesOf);
    const afterArray = resources.find(({ heading, usernamesOf }) => heading ?? usernamesOf);

    const referTo = (others: Resource[]): string => {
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

      if (needsArray && resource === afterArray) this.paragraphs.push(`const ${admins}: ClusterAdmin[] = [];`);
      if (heading) this.paragraphs.push(comment(heading));
      this.paragraphs.push(note ? `${comment(note)}\n${code};` : `${code};`);
    }
  }

  /** Declares how the cluster is reached, unless the stack's config does. Returns the inputs that pick the cluster. */
  private addConnection({ name, settings, passwordSource }: ClusterGraph): object {
    if (name === undefined || this.options.usesStackConfig) return { cluster: name };
    const variable = this.identifiers.make(name, "connection");
    const password = passwordSource === "own" ? this.addSecret(name) : undefined;
    this.paragraphs.push(`const ${variable} = ${block({ ...settings, password })};`);
    return { connection: new Code(variable) };
  }

  private addSecret(cluster: string): Code {
    const key = this.identifiers.make(cluster, "password");
    this.secrets.push({ key, cluster });
    return new Code(`new pulumi.Config().requireSecret(${quote(key)})`);
  }
}

export function printTypeScript(clusters: ClusterGraph[], options: Options): Program {
  const printer = new TypeScriptPrinter(options);
  for (const cluster of clusters) printer.addCluster(cluster);
  const { paragraphs, secrets } = printer;
  const classes = new Set(["ClusterAdmin", ...clusters.flatMap(({ resources }) => resources.map(({ kind }) => kind))]);
  const head = [
    ...pulumiIntroduction(options, TYPESCRIPT_PASSWORD).map(comment),
    ...(secrets.length > 0 ? ['import * as pulumi from "@pulumi/pulumi";'] : []),
    `import { ${[...classes].sort().join(", ")} } from "pulumi-netapp-element";`,
  ];
  return { text: `${[head.join("\n"), ...paragraphs].join("\n\n")}\n`, secrets };
}
