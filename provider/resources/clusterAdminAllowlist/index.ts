import { z } from "zod";
import type { Admins } from "../../cluster/admins/admins";
import { removeAdmin } from "../../cluster/admins/remove";
import { PRIMARY_ID } from "../../cluster/admins/adminList";
import { ElementError, quote } from "../../client/errors";
import type { Admin } from "../../client/methods";
import type { Definition, Live } from "../../lifecycle/definition";
import { sameSet } from "../../util/json";
import { adminSubject, clusterAdmin } from "../clusterAdmin";
import { flag } from "../../lifecycle/fields";

const FORM = 'must be a list of usernames, such as ["backup"].';

const schema = z.object({
  usernames: z.array(z.string(FORM).min(1, FORM), FORM),
  removeUnlisted: flag(false),
});

export type Inputs = z.output<typeof schema>;

interface State extends Inputs {
  unlisted: string[];
  /** The ID of each of `unlisted`, so that only the very accounts which a refresh saw are removed. */
  __unlistedIds: number[];
}

function outputs({ usernames, removeUnlisted }: Inputs, unlisted: Admin[]): Live<State> {
  const __unlistedIds = unlisted.map(({ clusterAdminID }) => clusterAdminID);
  return {
    id: "allowlist",
    state: { usernames, removeUnlisted, unlisted: unlisted.map(({ username }) => username), __unlistedIds },
  };
}

// An entry covers one account, so that "JOE" cannot hide behind "joe" on a cluster that tells them apart.
async function findUnlisted({ list, own }: Admins, { usernames }: Inputs): Promise<Admin[]> {
  const ownId = (await own.find())?.clusterAdminID;
  const allowed = new Set([PRIMARY_ID, ownId, ...usernames.map((name) => list.meant(name)?.clusterAdminID)]);
  return list.all().filter(({ clusterAdminID }) => !allowed.has(clusterAdminID));
}

const names = (admins: Admin[]): string => admins.map(({ username }) => quote(username)).join(", ");

const report = (address: string, admins: Admin[]): string =>
  `${address} has admins that are not listed: ${names(admins)}.`;

const notYetRecorded = (address: string, admins: Admin[]): string =>
  `${report(address, admins)} Those still there at the next refresh will count as drift.`;

export const clusterAdminAllowlist: Definition<Inputs, State> = {
  kind: "ClusterAdminAllowlist",
  schema,
  findings: ["unlisted"],
  same: { usernames: sameSet },
  subject: () => "the allowlist",

  async create({ cluster, warn }, inputs) {
    const unlisted = await findUnlisted(await cluster.admins(), inputs);
    if (unlisted.length > 0) warn(notYetRecorded(cluster.address, unlisted));
    return outputs(inputs, []);
  },

  async read({ cluster, warn }, { state }) {
    const unlisted = await findUnlisted(await cluster.admins(), state);
    // Without --diff the engine names only the property.
    if (unlisted.length > 0) warn(report(cluster.address, unlisted));
    return outputs(state, unlisted);
  },

  async update({ cluster, declarer, note, warn }, { state }, inputs) {
    const admins = await cluster.admins();
    const recorded = new Map(state.__unlistedIds.map((id, index) => [id, state.unlisted[index]]));
    const unlisted = await findUnlisted(admins, inputs);
    const isRecorded = (admin: Admin): boolean => recorded.get(admin.clusterAdminID) === admin.username;
    const toRemove = unlisted.filter(isRecorded);

    const declared = toRemove.filter(
      ({ username }) => declarer(clusterAdmin.kind, adminSubject(username)) !== undefined,
    );
    if (declared.length > 0) {
      throw new ElementError(
        `The program declares ${names(declared)} as ClusterAdmin. Add to usernames what it declares.`,
      );
    }
    if (toRemove.length > 0 && !inputs.removeUnlisted) {
      throw new ElementError(
        `${report(cluster.address, toRemove)} Add them to usernames, remove them from the cluster, or set removeUnlisted: true.`,
      );
    }
    const outcomes = await Promise.allSettled(
      toRemove.map(async (admin) => {
        await removeAdmin(admins, admin);
        note(`removed ${quote(admin.username)} (ID ${admin.clusterAdminID}).`);
      }),
    );
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;

    // The engine deletes last, so an account dropped from the program together with its entry is still here.
    const others = unlisted.filter((admin) => !isRecorded(admin));
    if (others.length > 0) warn(notYetRecorded(cluster.address, others));
    return outputs(inputs, []);
  },

  delete: () => Promise.resolve(),
};
