import * as z from "zod";
import { type Cluster, PRIMARY_ID } from "./cluster";
import { toJson } from "./json";
import { type Method, method } from "./method";
import { Refusal } from "./refusal";
import type { SimulatedAdmin } from "./types";

const ACCESS = "administrator accounts drives nodes read reporting repositories volumes write supportAdmin".split(" ");
const GUIDE_SPELLING = { Cluster: "Local", Ldap: "LDAP", Idp: "IdP" };

const EMPTY_ATTRIBUTES = { null: null, object: {}, string: "" };

const access = z.array(z.string());
const attributes = z
  .custom<Record<string, unknown>>((value) => typeof value === "object" && !Array.isArray(value))
  .nullish();
const newAdmin = {
  username: z.string().refine((name) => name !== "" && Array.from(name).length <= 1024),
  access,
  acceptEula: z.literal(true),
  attributes,
};

function checkLimits(cluster: Cluster, fields: Pick<SimulatedAdmin, "access" | "attributes">): void {
  const spelling = cluster.quirks.adminAccessSpelling;
  const known = [...ACCESS, ...(spelling === "either" ? ["clusterAdmin", "clusterAdmins"] : [spelling])];
  const unknown = fields.access.find((type) => !known.includes(type));
  if (unknown !== undefined) throw new Refusal("xUnrecognizedEnumString", `Unknown access type: ${unknown}`);
  if (Buffer.byteLength(toJson(fields.attributes)) > 1000) {
    throw new Refusal("xExceededLimit", "attributes exceeds 1000 bytes.");
  }
}

function add(
  cluster: Cluster,
  authMethod: SimulatedAdmin["authMethod"],
  params: z.output<z.ZodObject<typeof newAdmin>> & { password?: string },
): { clusterAdminID: number } {
  const { username, password } = params;
  const fields = { username, password, authMethod, access: params.access, attributes: params.attributes ?? {} };
  checkLimits(cluster, fields);
  return { clusterAdminID: cluster.add(fields).clusterAdminID };
}

function byId(cluster: Cluster, id: number): SimulatedAdmin {
  const admin = cluster.admins.get(id);
  if (!admin) throw cluster.refusal("xClusterAdminDoesNotExist", `No cluster admin has ID ${id}.`);
  return admin;
}

function present({ quirks }: Cluster, admin: SimulatedAdmin): object {
  const empty = Object.keys(admin.attributes).length === 0;
  return {
    access: quirks.accessOrder === "sent" ? admin.access : admin.access.toReversed(),
    attributes: empty ? EMPTY_ATTRIBUTES[quirks.emptyAttributes] : admin.attributes,
    authMethod: quirks.authMethodSpelling === "reference" ? admin.authMethod : GUIDE_SPELLING[admin.authMethod],
    clusterAdminID: admin.clusterAdminID,
    username: admin.username,
  };
}

export const adminMethods: Record<string, Method> = {
  AddClusterAdmin: method("9.6", "admins", { ...newAdmin, password: z.string() }, (params, { cluster }) =>
    add(cluster, "Cluster", params),
  ),

  AddLdapClusterAdmin: method("9.6", "admins", newAdmin, (params, { cluster }) => {
    if (!cluster.ldap) throw cluster.refusal("xLDAPNotEnabled", "LDAP authentication is not enabled.");
    const result = add(cluster, "Ldap", params);
    return cluster.quirks.ldapAddReturnsId ? result : {};
  }),

  AddIdpClusterAdmin: method("12.0", "admins", newAdmin, (params, { cluster }) => add(cluster, "Idp", params)),

  ListClusterAdmins: method("9.6", "admins", { showHidden: z.boolean().optional() }, ({ showHidden }, { cluster }) => {
    const shown = [...cluster.admins.values()].filter((admin) => showHidden === true || !admin.hidden);
    // The reference's example has the primary admin first and the others out of ID order.
    const listed = [...shown.slice(0, 1), ...shown.slice(1).reverse()];
    return { clusterAdmins: listed.map((admin) => present(cluster, admin)) };
  }),

  GetCurrentClusterAdmin: method("10.0", "readers", {}, (_, { cluster, caller }) => {
    const primary = byId(cluster, PRIMARY_ID);
    const merged = { ...(caller.at(-1) ?? primary), access: [...new Set(caller.flatMap((each) => each.access))] };
    const current = { caller: caller[0] ?? primary, primary, merged }[cluster.quirks.currentAdmin];
    return { clusterAdmin: present(cluster, current) };
  }),

  ModifyClusterAdmin: method(
    "9.6",
    "admins",
    { clusterAdminID: z.int(), access: access.optional(), attributes, password: z.string().optional() },
    (params, { cluster }) => {
      const admin = byId(cluster, params.clusterAdminID);
      if (params.access && admin.clusterAdminID === PRIMARY_ID) {
        throw new Refusal("xAPINotPermitted", "The primary cluster admin's access cannot be changed.");
      }
      if (params.password !== undefined && admin.authMethod !== "Cluster") {
        throw new Refusal("xInvalidParameter", "An LDAP or IdP admin has no password here.");
      }
      const kept = !params.attributes || cluster.quirks.attributeUpdates === "merge" ? admin.attributes : {};
      const next = { ...kept, ...params.attributes };
      checkLimits(cluster, { access: params.access ?? [], attributes: next });
      admin.access = params.access ?? admin.access;
      admin.attributes = next;
      admin.password = params.password ?? admin.password;
      if (params.password !== undefined && cluster.quirks.passwordEndsSessions)
        cluster.endSessions(admin.clusterAdminID);
      return {};
    },
  ),

  RemoveClusterAdmin: method("9.6", "admins", { clusterAdminID: z.int() }, ({ clusterAdminID }, { cluster }) => {
    if (clusterAdminID === PRIMARY_ID) {
      throw new Refusal("xAPINotPermitted", "The primary cluster admin cannot be removed.");
    }
    cluster.remove(byId(cluster, clusterAdminID));
    return {};
  }),
};
