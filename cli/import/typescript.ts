// A TypeScript program. Several named clusters become tables and a loop, and anything else a statement for each resource.
import type { ClusterGraph, Options } from "./graph";
import { type Program, pulumiIntroduction } from "./printer";
import { printStatements } from "./typescriptStatements";
import { printTables } from "./typescriptTables";
import { comment } from "./typescriptText";

export const TYPESCRIPT_PASSWORD = 'password: new pulumi.Config().requireSecret("<key>")';

export function printTypeScript(clusters: ClusterGraph[], options: Options): Program {
  const isFleet = clusters.length > 1 && clusters.every(({ name }) => name !== undefined);
  const { paragraphs, secrets, types } = isFleet ? printTables(clusters, options) : printStatements(clusters);
  const classes = new Set(["ClusterAdmin", ...clusters.flatMap(({ resources }) => resources.map(({ kind }) => kind))]);
  const fromPackage = (names: Iterable<string>): string =>
    `{ ${[...names].sort().join(", ")} } from "pulumi-netapp-element";`;
  const head = [
    ...pulumiIntroduction(options, TYPESCRIPT_PASSWORD).map(comment),
    ...(isFleet || secrets.length > 0 ? ['import * as pulumi from "@pulumi/pulumi";'] : []),
    `import ${fromPackage(classes)}`,
    ...(types.length > 0 ? [`import type ${fromPackage(types)}`] : []),
  ];
  return { text: `${[head.join("\n"), ...paragraphs].join("\n\n")}\n`, secrets };
}
