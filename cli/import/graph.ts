// Decides what a program declares in order to adopt some clusters: the resources, their order and their protection.
// The printers only write that down, each in its own language.
import type { Props } from "../../provider/util/json";
import type { ExportedSettings } from "./exportedSettings";
import type { Adoptable, Inventory } from "./inventory";

export interface Options {
  protect: boolean;
  allowlist: boolean;
}

export interface DeclaredResource {
  kind: string;
  name: string;
  inputs: Props;
  /** The ID of the object to adopt. An allowlist and a monitor have none, because they are created. */
  importId?: string;
  protect: boolean;
  dependsOn: DeclaredResource[];
  /** The admins whose `username` outputs make up an allowlist's input `usernames`. */
  usernamesOf?: DeclaredResource[];
  /** The title of the group that starts with this resource. */
  heading?: string;
  note?: string;
}

export interface ClusterGraph extends ExportedSettings {
  /** A sentence for each thing that is left out. */
  omissions: string[];
  /** Each resource comes after all those that it refers to. */
  resources: DeclaredResource[];
  /** The admins that an allowlist can name. */
  listable: DeclaredResource[];
}

export const HEADINGS = { Cluster: "Local admins", Ldap: "LDAP users and groups", Idp: "Single sign-on (IdP) admins" };

const ALLOWLIST_NOTE = "Any other account counts as drift.";
const MONITOR_NOTE =
  "Any later change to access counts as drift, unless the provider makes it as another account than the primary admin. Raise the time to accept it.";

export const adminsOf = ({ resources }: Inventory, authMethod: string): Adoptable[] =>
  resources.filter(({ kind, inputs }) => kind === "ClusterAdmin" && (inputs.authMethod ?? "Cluster") === authMethod);

function buildGraph(inventory: Inventory, options: Options): ClusterGraph {
  const resources: DeclaredResource[] = [];
  const listable: DeclaredResource[] = [];

  function add(
    declared: Omit<DeclaredResource, "protect" | "dependsOn">,
    dependsOn: DeclaredResource[] = [],
  ): DeclaredResource {
    const resource = { ...declared, protect: options.protect, dependsOn };
    resources.push(resource);
    return resource;
  }

  function adopt(adoptable: Adoptable, dependsOn: DeclaredResource[], heading?: string): DeclaredResource {
    const { kind, name, inputs, id, note, canBeListed } = adoptable;
    const resource = add({ kind, name, inputs, importId: id, heading, note }, dependsOn);
    if (canBeListed) listable.push(resource);
    return resource;
  }

  const adoptAll = (kind: string, dependsOn: DeclaredResource[] = []): DeclaredResource[] =>
    inventory.resources.filter((each) => each.kind === kind).map((each) => adopt(each, dependsOn));

  adoptAll("LoginBanner");
  const ldap = adoptAll("LdapAuthentication");
  // A cluster accepts an LDAP admin only while LDAP is on.
  const admins = Object.entries(HEADINGS).flatMap(([authMethod, heading]) =>
    adminsOf(inventory, authMethod).map((admin, index) =>
      adopt(admin, authMethod === "Ldap" ? ldap : [], index === 0 ? heading : undefined),
    ),
  );
  // Single sign-on changes who can log in to the UI, so it is turned on after the admins and off before them.
  adoptAll("IdpAuthentication", admins);
  if (options.allowlist) {
    add({
      kind: "ClusterAdminAllowlist",
      name: "nobody-else",
      inputs: {},
      usernamesOf: listable,
      note: ALLOWLIST_NOTE,
    });
  }
  if (inventory.monitorFrom !== undefined) {
    add({ kind: "AccessMonitor", name: "watch", inputs: { reviewedUntil: inventory.monitorFrom }, note: MONITOR_NOTE });
  }
  return { ...inventory.cluster, omissions: inventory.omissions, resources, listable };
}

export const buildGraphs = (inventories: Inventory[], options: Options): ClusterGraph[] =>
  inventories.map((inventory) => buildGraph(inventory, options));
