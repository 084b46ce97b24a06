// The TypeScript for a fleet: a table of clusters, a table of admins, and a loop that declares them.
import { cached } from "../../provider/util/cached";
import { omit, type Props, sameJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";
import { type ClusterGraph, type DeclaredResource, HEADINGS, type Options } from "./graph";
import { Code, Identifiers, namePrefix, type Program } from "./printer";
import { printLoop, SETTINGS } from "./typescriptLoop";
import { block, type Body, comment, literal, oneLine, secretInConfig } from "./typescriptText";

/** The tables call a cluster by what its resources' names start with. */
const nameOf = ({ name = "" }: ClusterGraph): string => namePrefix(name);

const ofKind = ({ resources }: ClusterGraph, kind: string): DeclaredResource[] =>
  resources.filter((resource) => resource.kind === kind);

const indented = (lines: string[]): string => lines.map((line) => `  ${line}\n`).join("");

class ClusterTable {
  /** The declarations of the values that several clusters have. */
  readonly constants: string[] = [];
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers("camel");
  private readonly shared: { value: unknown; code: Code }[] = [];

  constructor(private readonly clusters: ClusterGraph[]) {}

  print(): string {
    const rows = this.clusters.flatMap((cluster) => [
      ...cluster.omissions.map(comment),
      ...SETTINGS.flatMap(({ kind }) => ofKind(cluster, kind).flatMap(({ note }) => (note ? comment(note) : []))),
      `${block(this.row(cluster), "  ")},`,
    ]);
    return `const clusters: Cluster[] = [\n${indented(rows)}];`;
  }

  private row(cluster: ClusterGraph): Props {
    const row: Props = { name: nameOf(cluster), ...this.target(cluster) };
    const ids: Props = {};
    for (const { column, kind } of SETTINGS) {
      const [resource] = ofKind(cluster, kind);
      if (!resource) continue;
      const all = this.clusters.flatMap((each) => ofKind(each, kind)).map(({ inputs }) => inputs);
      row[column] = this.share(resource.inputs, all, column, `${kind}Args`);
      ids[column] = resource.importId;
    }
    const reviewedUntil = ofKind(cluster, "AccessMonitor")[0]?.inputs.reviewedUntil;
    return { ...row, reviewedUntil, ids: new Code(oneLine(ids)) };
  }

  /** The inputs that pick the cluster. */
  private target({ name = "", label = name, settings, isInStackConfig, passwordSource }: ClusterGraph): Props {
    if (isInStackConfig) return { cluster: name };
    const authorities = this.clusters.map((each) => (each.isInStackConfig ? undefined : each.settings.caCertificate));
    const caCertificate = settings.caCertificate && this.share(settings.caCertificate, authorities, "ca", "string");
    const key = passwordSource === "own" ? this.identifiers.make(name, "password") : undefined;
    if (key !== undefined) this.secrets.push({ key, cluster: label });
    return { connection: { ...settings, caCertificate, password: key && secretInConfig(key) } };
  }

  /** The value, or a constant for it if it occurs more than once in `all`. */
  private share(value: unknown, all: unknown[], name: string, type: string): unknown {
    const known = this.shared.find((each) => sameJson(each.value, value));
    if (known) return known.code;
    if (all.filter((other) => sameJson(other, value)).length < 2) return value;
    const code = new Code(this.identifiers.make("shared", name));
    this.shared.push({ value, code });
    this.constants.push(`const ${code.text}: ${type} = ${literal(value, "")};`);
    return code;
  }
}

/** An account, as far as it is alike on several clusters. */
interface Line {
  admin: DeclaredResource;
  isUnlisted: boolean;
  /** Its ID on each of those clusters. */
  ids: Map<string, string | undefined>;
}

function isAlike(a: DeclaredResource, b: DeclaredResource): boolean {
  const comparable = ({ inputs }: DeclaredResource): Props => ({
    ...inputs,
    access: Array.isArray(inputs.access) ? inputs.access.toSorted() : inputs.access,
  });
  return a.note === b.note && sameJson(comparable(a), comparable(b));
}

/** The variants of one account follow each other. */
function linesOf(clusters: ClusterGraph[], { allowlist }: Options): Line[] {
  const byName = new Map<string, Line[]>();
  for (const cluster of clusters) {
    const listable = new Set(cluster.listable);
    for (const admin of ofKind(cluster, "ClusterAdmin")) {
      const variants = cached(byName, admin.name, (): Line[] => []);
      const line = variants.find((each) => isAlike(each.admin, admin));
      const ids = line?.ids ?? new Map<string, string | undefined>();
      ids.set(nameOf(cluster), admin.importId);
      if (!line) variants.push({ admin, ids, isUnlisted: allowlist && !listable.has(admin) });
    }
  }
  return [...byName.values()].flat();
}

function printLine({ admin: { name, inputs, protect, note }, isUnlisted, ids }: Line, clusterCount: number): string[] {
  const row = {
    ...omit(inputs, ["acceptEula"]),
    on: ids.size === clusterCount ? new Code("all") : [...ids.keys()],
    name: name === inputs.username ? undefined : name,
    ids: Object.fromEntries(ids),
    protect: protect || undefined,
    unlisted: isUnlisted || undefined,
  };
  return [...(note ? [comment(note)] : []), `${oneLine(row)},`];
}

function printAdmins(lines: Line[], clusterCount: number): string {
  const rows = Object.entries(HEADINGS).flatMap(([authMethod, heading]) => {
    const group = lines.filter(({ admin }) => (admin.inputs.authMethod ?? "Cluster") === authMethod);
    return group.length === 0 ? [] : [comment(heading), ...group.flatMap((line) => printLine(line, clusterCount))];
  });
  return `// Who has what access on which clusters. Someone who joins is one more line, with no ids:
//   { username: "email=ann@example.com", authMethod: "Idp", access: ["read"], on: all },
const admins: Admin[] = [\n${indented(rows)}];`;
}

function printTypes(clusters: ClusterGraph[], kinds: Set<string>, hasUnlisted: boolean): string[] {
  const ofCluster = [
    "name: ClusterName; // Its resources' names start with this.",
    ...SETTINGS.filter(({ kind }) => kinds.has(kind)).map(({ column, kind }) => `${column}?: ${kind}Args;`),
    ...(kinds.has("AccessMonitor") ? ["reviewedUntil?: pulumi.Input<string>;"] : []),
    "ids?: Record<string, string>; // The ID of each setting to adopt.",
  ];
  const ofAdmin = [
    "username: string;",
    "on: ClusterName[];",
    "name?: string; // The resource's name, if that is not the username.",
    "ids?: Record<string, string>; // The account to adopt on each cluster. Elsewhere it is created.",
    ...(hasUnlisted ? ["unlisted?: boolean; // An allowlist cannot name a garbled username."] : []),
  ];
  return [
    `type ClusterName = ${clusters.map((cluster) => quote(nameOf(cluster))).join(" | ")};`,
    `interface Cluster extends TargetArgs {\n${indented(ofCluster)}}`,
    `interface Admin extends Omit<ClusterAdminArgs, "acceptEula" | keyof TargetArgs>, Pick<pulumi.ResourceOptions, "protect"> {\n${indented(ofAdmin)}}`,
  ];
}

export function printTables(clusters: ClusterGraph[], options: Options): Body {
  const resources = clusters.flatMap((cluster) => cluster.resources);
  const kinds = new Set(resources.map(({ kind }) => kind));
  const table = new ClusterTable(clusters);
  const rows = table.print();
  const lines = linesOf(clusters, options);
  const hasUnlisted = lines.some(({ isUnlisted }) => isUnlisted);
  const settingTypes = SETTINGS.filter(({ kind }) => kinds.has(kind)).map(({ kind }) => `${kind}Args`);
  return {
    paragraphs: [
      ...printTypes(clusters, kinds, hasUnlisted),
      ...table.constants,
      `${rows}\nconst all = clusters.map(({ name }) => name);`,
      printAdmins(lines, clusters.length),
      printLoop(resources, hasUnlisted),
    ],
    secrets: table.secrets,
    types: ["ClusterAdminArgs", "TargetArgs", ...settingTypes],
  };
}
