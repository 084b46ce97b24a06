// What the printers of TypeScript, YAML and HCL share.
import { cached } from "../../provider/util/cached";
import { quote } from "../../provider/util/quote";
import type { ClusterGraph, DeclaredResource, Options } from "./graph";

export interface Program {
  text: string;
  /** The passwords that the program reads from the stack's config, or from variables. */
  secrets: { key: string; cluster: string }[];
}

/** An expression that is written as it is, and not as quoted text. */
export class Code {
  constructor(readonly text: string) {}
}

/** A password in a program is written to the account. It is not merely compared with the one that is there. */
export const FIRST_PASSWORD = "That sets the password on the account, and locks out whatever logs in with another one.";

/** The first comments of a Pulumi program. `password` says how an admin gets one in the program's language. */
export const pulumiIntroduction = ({ protect }: Options, password: string): string[] => [
  "This program adopts what it declares as it is, so the first `pulumi up` changes nothing on a cluster.",
  protect
    ? "To delete a resource, take its protect option out and run `pulumi up`. Then take the resource out."
    : "Taking a resource out of this program deletes what it stands for.",
  `A cluster tells no password. To manage a local admin's, add ${password}.`,
  FIRST_PASSWORD,
];

export const clusterComments = ({ label, omissions }: ClusterGraph): string[] =>
  label === undefined ? omissions : [`---- The cluster ${quote(label)} ----`, ...omissions];

export const resourceComments = ({ heading, note }: DeclaredResource): string[] =>
  [heading, note].filter((line) => line !== undefined);

/** What the names of a cluster's resources start with. Two colons would split a URN. */
export const namePrefix = (clusterName: string): string => clusterName.replace(/[%:]/g, encodeURIComponent);

/** A resource's name in a Pulumi program. No other part of a name has a slash. */
export const logicalName = (cluster: ClusterGraph, { name }: DeclaredResource): string =>
  cluster.name === undefined ? name : `${namePrefix(cluster.name)}/${name}`;

/** Hands out identifiers, each one once. */
export class Identifiers {
  private readonly taken: Set<string>;
  private readonly ofResources = new Map<DeclaredResource, string>();

  constructor(
    private readonly style: "camel" | "snake",
    reserved: string[] = [],
  ) {
    this.taken = new Set(reserved);
  }

  /** A resource's identifier, which is the same each time. */
  of(cluster: ClusterGraph, resource: DeclaredResource): string {
    return cached(this.ofResources, resource, () => this.make(cluster.name, resource.name));
  }

  make(...parts: (string | undefined)[]): string {
    const words = parts.join(" ").match(/[a-z0-9]+/gi) ?? [];
    const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
    const camel = words.map((word, index) => (index === 0 ? word.toLowerCase() : capitalize(word))).join("");
    const [joined, prefix] = this.style === "snake" ? [words.join("_").toLowerCase(), "element_"] : [camel, "element"];
    return this.claim(/^[a-z]/.test(joined) ? joined : prefix + joined);
  }

  /** Takes this name or, if it is taken, the name with the first free number after it. */
  claim(base: string): string {
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}_${count}`;
    this.taken.add(name);
    return name;
  }
}
