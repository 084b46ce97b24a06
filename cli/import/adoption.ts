// What a program has to declare in order to adopt some clusters, whichever language it is in.
import { quote } from "../../provider/util/quote";
import type { ExportedSettings } from "./exportedSettings";
import type { Adoptable, Inventory } from "./inventory";

export interface Options {
  protect: boolean;
  allowlist: boolean;
  /** The monitors' `reviewedUntil`, if the program is to have them. */
  monitorFrom?: string;
  /** Whether the program is for a stack whose config has the clusters already. */
  usesStackConfig: boolean;
}

export interface AdoptedCluster extends Inventory {
  route: ExportedSettings;
}

export interface Program {
  text: string;
  /** The passwords that the program reads from the stack's config, or from variables. */
  secrets: { key: string; cluster: string }[];
}

export const INTRODUCTION =
  "This program adopts what it declares as it is, so the first `pulumi up` changes nothing on a cluster.";

export const howToDelete = ({ protect }: Options): string =>
  protect
    ? "To delete a resource, take its protect option out and run `pulumi up`. Then take the resource out."
    : "Taking a resource out of this program deletes what it stands for.";

export const ALLOWLIST_NOTE = "Any other account counts as drift.";
export const MONITOR_NOTE =
  "Any later change to access counts as drift, unless the provider makes it. Raise the time to accept it.";

export const isAdmin = ({ kind }: Adoptable): boolean => kind === "ClusterAdmin";
export const methodOf = ({ inputs }: Adoptable): unknown => inputs.authMethod ?? "Cluster";

const HEADINGS = { Cluster: "Local admins", Ldap: "LDAP users and groups", Idp: "Single sign-on (IdP) admins" };

export const ofKind = ({ resources }: Inventory, kind: string): Adoptable[] =>
  resources.filter((each) => each.kind === kind);

/** The admins of each auth method that has any, under a heading. */
export function adminGroups(inventory: Inventory): { heading: string; admins: Adoptable[] }[] {
  return Object.entries(HEADINGS)
    .map(([method, heading]) => ({
      heading,
      admins: ofKind(inventory, "ClusterAdmin").filter((each) => methodOf(each) === method),
    }))
    .filter(({ admins }) => admins.length > 0);
}

/** The local admins. A cluster tells no password, so a program that adopts them cannot see one change. */
export const unwatched = (inventory: Inventory): string[] =>
  ofKind(inventory, "ClusterAdmin").flatMap((admin) =>
    methodOf(admin) === "Cluster" ? String(admin.inputs.username) : [],
  );

/** A resource's name in a fleet. No other part of a name has a slash, and two colons would split a URN. */
export const nameOn = ({ route }: AdoptedCluster, name: string): string =>
  route.name === undefined ? name : `${route.name.replace(/[%:]/g, encodeURIComponent)}/${name}`;

export const clusterHeading = ({ route }: AdoptedCluster): string[] =>
  route.name === undefined ? [] : [`The cluster ${quote(route.name)}`];

/** Hands out identifiers, each one once. */
export class Identifiers {
  private readonly taken: Set<string>;

  constructor(
    reserved: string[] = [],
    private readonly style: "camel" | "snake" = "camel",
  ) {
    this.taken = new Set(reserved);
  }

  make(...parts: (string | undefined)[]): string {
    const words = parts.join(" ").match(/[a-z0-9]+/gi) ?? [];
    const capitalize = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
    const camel = words.map((word, index) => (index === 0 ? word.toLowerCase() : capitalize(word))).join("");
    const [joined, prefix] = this.style === "snake" ? [words.join("_").toLowerCase(), "element_"] : [camel, "element"];
    const base = /^[a-z]/.test(joined) ? joined : prefix + joined;
    let name = base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}_${count}`;
    this.taken.add(name);
    return name;
  }
}
