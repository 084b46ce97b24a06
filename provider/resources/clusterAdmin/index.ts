import { inDeclaredOrder, sameAccess } from "../../cluster/admins/access";
import { addAdmin } from "../../cluster/admins/add";
import type { Admins } from "../../cluster/admins/admins";
import { storable } from "../../cluster/admins/attributes";
import { modifyAdmin, requireAdmin } from "../../cluster/admins/modify";
import { removeAdmin } from "../../cluster/admins/remove";
import { fold, PRIMARY_ID } from "../../cluster/admins/adminList";
import { ElementError, quote } from "../../client/errors";
import type { Admin } from "../../client/methods";
import type { Definition, Live } from "../../lifecycle/definition";
import { UNKNOWN } from "../../util/json";
import { type Inputs, NEEDS_PASSWORD, review, schema } from "./fields";

interface State extends Inputs {
  clusterAdminId: number;
  /** Set by a refresh that found the account deleted and made again. */
  previousClusterAdminId?: number;
  /** The username as the cluster spells it, where that is not as declared. */
  __storedAs?: string;
}

export const adminSubject = (username: string): string => `the admin ${quote(username)}`;

const known = (state: State): Pick<Admin, "clusterAdminID" | "username"> => ({
  clusterAdminID: state.clusterAdminId,
  username: state.__storedAs ?? state.username,
});

/** The account that has this one's username now. Only an LDAP admin's name may differ in case. */
function namesake({ list }: Admins, state: State): Admin | undefined {
  const { username } = known(state);
  const admin = list.named(username);
  return admin?.username === username || state.authMethod === "Ldap" ? admin : undefined;
}

/** The account as the cluster has it, in the words of `declared` wherever the two agree. */
function observe(admin: Admin, declared: Inputs, password: string | undefined): Live<State> {
  return {
    id: String(admin.clusterAdminID),
    state: {
      username: declared.username,
      access: inDeclaredOrder(admin.access, declared.access),
      acceptEula: true,
      password,
      attributes: storable(admin.attributes),
      authMethod: admin.authMethod as Inputs["authMethod"],
      verifyPassword: declared.verifyPassword,
      clusterAdminId: admin.clusterAdminID,
      __storedAs: admin.username === declared.username ? undefined : admin.username,
    },
  };
}

async function holds({ client }: Admins, admin: Admin, password: string | undefined): Promise<boolean> {
  if (password === undefined || admin.authMethod !== "Cluster") return false;
  const isOwnLogin = client.login.username === admin.username && client.login.password === password;
  return isOwnLogin || client.accepts({ username: admin.username, password });
}

const byIdOrName = ({ list }: Admins, id: string): Admin | undefined =>
  (/^\d+$/.test(id) ? list.withId(Number(id)) : undefined) ?? list.meant(id);

export const clusterAdmin: Definition<Inputs, State> = {
  kind: "ClusterAdmin",
  schema,
  secrets: ["password"],
  findings: ["previousClusterAdminId"],
  same: { access: sameAccess },
  review,

  subject({ username, __storedAs }) {
    return username === undefined || username === UNKNOWN ? undefined : adminSubject(__storedAs ?? username);
  },

  replaces(state, { username = "", authMethod }) {
    const sameName = authMethod === "Ldap" ? fold(username) === fold(state.username) : username === state.username;
    return [
      ...(sameName ? [] : ["username" as const]),
      ...(authMethod === state.authMethod ? [] : ["authMethod" as const]),
    ];
  },

  async create({ cluster, record }, inputs) {
    const { password } = inputs;
    if (inputs.authMethod === "Cluster" && password === undefined) throw new ElementError(`password ${NEEDS_PASSWORD}`);
    const admin = await addAdmin(await cluster.admins(), inputs, (made) => {
      record(observe(made, inputs, password));
    });
    return observe(admin, inputs, password);
  },

  async adopt({ cluster }, inputs, importId) {
    const admins = await cluster.admins();
    const declared = admins.list.meant(inputs.username);
    const admin = importId === inputs.username ? declared : byIdOrName(admins, importId);
    if (!admin) return "it has no such admin. To create the account, take out the import option.";
    if (admin !== declared) {
      return `that is ${quote(admin.username)}, and this resource declares ${quote(inputs.username)}. Correct one of the two.`;
    }
    if (admin.authMethod !== inputs.authMethod) return `its authMethod is ${quote(admin.authMethod)}. Declare that.`;
    const verified = inputs.verifyPassword && (await holds(admins, admin, inputs.password));
    return observe(admin, inputs, verified ? inputs.password : undefined);
  },

  async get({ cluster }, id) {
    const admin = byIdOrName(await cluster.admins(), id);
    if (!admin) throw new ElementError(`${cluster.address} has no admin with the ID or username ${quote(id)}.`);
    return observe(admin, { ...admin, acceptEula: true, authMethod: "Cluster", verifyPassword: false }, undefined);
  },

  async read({ cluster }, { state }) {
    const admins = await cluster.admins();
    const admin = admins.list.still(known(state)) ?? namesake(admins, state);
    if (!admin) return undefined;
    const remade = admin.clusterAdminID !== state.clusterAdminId;
    // Two different secrets display as no change, so a password that no longer holds is left out.
    const verified = state.verifyPassword ? await holds(admins, admin, state.password) : !remade;
    const live = observe(admin, state, verified ? state.password : undefined);
    live.state.previousClusterAdminId = remade ? state.clusterAdminId : state.previousClusterAdminId;
    return live;
  },

  async update({ cluster, record, warn }, { state }, inputs) {
    const admins = await cluster.admins();
    const admin = requireAdmin(admins, known(state));
    const password = inputs.password === state.password ? undefined : inputs.password;
    const { client } = cluster;
    try {
      await modifyAdmin(admins, admin, { ...inputs, password }, (seen) => {
        record(observe(seen, inputs, state.password));
      });
    } finally {
      if (password === client.login.password && password !== client.connection.password) {
        warn(
          `the provider's own password has changed. Before the next run, put the new one into ${client.connection.advice.passwordOrigin}, then run \`pulumi up\` without --refresh to save it.`,
        );
      }
    }
    const isRepair = password !== undefined && state.password === undefined && inputs.verifyPassword;
    if (isRepair && !(await admins.verifier.held(["password"], () => holds(admins, admin, password)))) {
      throw new ElementError(
        `${cluster.address} accepted a new password for ${quote(admin.username)}, but does not let it log in. Choose another, or set verifyPassword: false.`,
      );
    }
    return observe({ ...admin, access: inputs.access, attributes: inputs.attributes }, inputs, inputs.password);
  },

  async delete({ cluster, warn }, state) {
    const admins = await cluster.admins();
    const admin = admins.list.still(known(state));
    const remade = namesake(admins, state);
    if (admin?.clusterAdminID === PRIMARY_ID) {
      warn(`${quote(admin.username)} is the primary admin, which cannot be removed. It stays, with its password.`);
    } else if (admin) {
      await removeAdmin(admins, admin);
    } else if (remade) {
      throw new ElementError(
        `${quote(remade.username)} on ${cluster.address} was made again as ID ${remade.clusterAdminID}, so it was left alone. To remove that account, run again with --refresh.`,
      );
    }
  },
};
