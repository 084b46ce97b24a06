import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { isVasaAdmin, resemblesPairingAdmin, resemblesVasaAdmin } from "../../cluster/admins/builtIn";
import { removeAdmin } from "../../cluster/admins/remove";
import { similarityKey } from "../../cluster/admins/usernames";
import { accountRemoved } from "../../cluster/effects";
import type { Context } from "../../schema/context";
import { defineResource } from "../../schema/definition";
import type { Live } from "../../schema/objects";
import { quote } from "../../util/quote";
import { clusterAdmin } from "../clusterAdmin";
import { objectName } from "../clusterAdmin/account";
import { keepingSignOnUsable } from "../signOn";
import { isSplitAmong } from "../splitNames";
import { check, type Inputs, inputs, outputs, privateData, type State } from "./fields";
import { describePlan, objectOf, planUpdate } from "./plan";
import { describeDrift, findUnlisted, namesOf, stillUnlisted } from "./unlisted";

function toState({ usernames, removeUnlisted }: Inputs, unlisted: Admin[]): Live<State> {
  const state = {
    usernames,
    removeUnlisted,
    unlisted: unlisted.map(({ username }) => username),
    unlistedAccounts: unlisted.map(({ clusterAdminID, authMethod, access }) => ({
      clusterAdminID,
      authMethod,
      access,
    })),
  };
  return { id: "allowlist", state };
}

/** An engine may delete last, so an account that has left the program together with its entry is still there by now. */
async function warnOfUnrecorded(context: Context<State>, admins: Admin[]): Promise<void> {
  const { cluster, warn, atEnd, plansToDelete } = context;
  const { list } = await cluster.admins();
  atEnd(() => {
    const staying = admins.filter((admin) => list.findCurrent(admin) && !plansToDelete(objectOf(admin)));
    if (staying.length === 0) return;
    warn(
      `${cluster.label} has admins that are not listed: ${namesOf(staying)}. Those that are still there at the next refresh will count as drift.`,
    );
  });
}

function refuseToRemove({ cluster }: Context<State>, admins: Admin[]): ElementError {
  return new ElementError(
    `${cluster.address} has admins that are not listed: ${namesOf(admins)}. Add them to usernames, remove them from the cluster, or set ${cluster.wording.assign("removeUnlisted", "true")}. ${cluster.wording.keepGoing}`,
  );
}

/** An ID may have passed to another account, so the name must match too, unless that is secret. */
async function isInState({ otherResources }: Context<State>, admin: Admin): Promise<boolean> {
  const hasName = (name: unknown): boolean =>
    typeof name !== "string" || similarityKey(name) === similarityKey(admin.username);
  const stored = (await otherResources(clusterAdmin.kind)) ?? [];
  return stored.some(({ id, values }) => id === String(admin.clusterAdminID) && hasName(values.username));
}

async function removeUnlistedAdmin(context: Context<State>, admin: Admin, usernames: string[]): Promise<void> {
  const { cluster, info, warn } = context;
  const kind = cluster.wording.kind(clusterAdmin.kind);
  // The program may declare the account further on. If it no longer does, an engine deletes the account anyway.
  if (await isInState(context, admin)) {
    warn(
      `${quote(admin.username)} was not removed, because a ${kind} of this ${cluster.wording.scope} has it. If it is to stay, add it to usernames.`,
    );
    return;
  }
  const unavailableReason = await context.unavailableReason(clusterAdmin.kind);
  if (unavailableReason !== undefined) {
    throw new ElementError(
      `${quote(admin.username)} was not removed, because a ${kind} may declare it. ${unavailableReason}`,
    );
  }
  if (isSplitAmong(usernames, admin.username)) {
    throw new ElementError(
      `${quote(admin.username)} was not removed, because usernames has each part of that name as an entry. Write the whole name as one entry.${cluster.wording.splitList} If the account is unwanted, remove it by hand.`,
    );
  }
  if (cluster.uniqueId === undefined && resemblesVasaAdmin(admin)) {
    throw new ElementError(
      `${quote(admin.username)} may be Element's own VASA admin, so it was not removed. Give the provider's account the reporting access, with which it can tell. Or add the name to usernames.`,
    );
  }
  if (resemblesPairingAdmin(admin)) {
    throw new ElementError(
      `${quote(admin.username)} is named as a paired cluster's login is, so it was not removed. It needs an entry because a user added it, or because the cluster does not show a pair for each such name. Remove it by hand if it belongs to no pairing, or add the name to usernames.`,
    );
  }
  if (isVasaAdmin(admin, cluster.uniqueId)) {
    throw new ElementError(
      `${quote(admin.username)} is named as Element's own VASA admin is, so it was not removed. The event log shows that a user added it. Remove it by hand, or add the name to usernames.`,
    );
  }
  const admins = await cluster.admins();
  await keepingSignOnUsable(context, admin, [], () => removeAdmin(admins, admin));
  info(`removed ${quote(admin.username)} (ID ${admin.clusterAdminID}).`);
}

export const clusterAdminAllowlist = defineResource<Inputs, State>({
  kind: "ClusterAdminAllowlist",
  description: "Makes every account that is not listed count as drift. Deleting it changes nothing on the cluster.",
  inputs,
  outputs,
  private: privateData,
  check,
  describeDrift,
  identify: () => ({ label: "the allowlist" }),
  planUpdate,
  describePlan,

  async create(context, declared) {
    await warnOfUnrecorded(context, await findUnlisted(context.cluster, declared.usernames));
    return toState(declared, []);
  },

  async read({ cluster }, { state }) {
    // This refresh can come after the operation has added an admin that only the new entries list.
    const { addedIds } = (await cluster.admins()).list;
    const unlisted = await findUnlisted(cluster, state.usernames);
    return toState(
      state,
      unlisted.filter(({ clusterAdminID }) => !addedIds.has(clusterAdminID)),
    );
  },

  async update(context, { state }, { inputs: declared }) {
    const announced = new Map(
      stillUnlisted(state, declared.usernames).map((each) => [each.clusterAdminID, each.username]),
    );
    const wasAnnounced = (admin: Admin): boolean => announced.get(admin.clusterAdminID) === admin.username;
    const unlisted = await findUnlisted(context.cluster, declared.usernames);
    const toRemove = unlisted.filter(wasAnnounced);
    for (const [id, username] of announced) {
      if (!toRemove.some(({ clusterAdminID }) => clusterAdminID === id))
        context.outcomes.needless(accountRemoved(username));
    }
    const isDeclared = ({ username, authMethod, clusterAdminID }: Admin): boolean =>
      context.isDeclared(clusterAdmin.kind, objectName(username, authMethod), String(clusterAdminID));
    const wanted = toRemove.filter(isDeclared);
    const strangers = toRemove.filter((admin) => !wanted.includes(admin));
    if (strangers.length > 0 && !declared.removeUnlisted) throw refuseToRemove(context, toRemove);

    // If one account cannot be removed, the others are still removed.
    const remove = (admin: Admin): Promise<void> =>
      context.outcomes.separately(accountRemoved(admin.username), () =>
        removeUnlistedAdmin(context, admin, declared.usernames),
      );
    const results = await Promise.allSettled(strangers.map(remove));
    for (const result of results) if (result.status === "rejected") throw result.reason;
    if (wanted.length > 0) {
      const { program, kind } = context.cluster.wording;
      throw new ElementError(
        `The ${program} declares ${namesOf(wanted)} as ${kind(clusterAdmin.kind)}. Add those names to usernames.`,
      );
    }
    await warnOfUnrecorded(
      context,
      unlisted.filter((admin) => !wasAnnounced(admin)),
    );
    return toState(declared, []);
  },

  delete: () => Promise.resolve(),
});
