import type { Wording } from "../../client/wording";
import { accountIs, accountRemoved, settingEffect } from "../../cluster/effects";
import type { ClusterObject, Draft } from "../../schema/objects";
import type { Consequences, PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import { clusterAdmin } from "../clusterAdmin";
import { objectName } from "../clusterAdmin/account";
import type { Inputs, State } from "./fields";
import { type UnlistedAccount, isRemovable, namesOf, stillUnlisted } from "./unlisted";

export const objectOf = ({ username, authMethod, clusterAdminID }: UnlistedAccount): ClusterObject => ({
  kind: clusterAdmin.kind,
  name: objectName(username, authMethod),
  id: String(clusterAdminID),
});

/** The recorded accounts that an update to these inputs removes, or may. */
function toRemove(state: State, { usernames = [], removeUnlisted }: Draft<Inputs>): UnlistedAccount[] {
  const entries = usernames === UNKNOWN ? [] : usernames;
  return removeUnlisted ? stillUnlisted(state, entries).filter((account) => isRemovable(account, entries)) : [];
}

export function planUpdate(state: State, draft: Draft<Inputs>, { apply, field }: Wording): Consequences<Inputs> {
  const accounts = toRemove(state, draft);
  if (accounts.length === 0) return {};
  const verb = draft.usernames === UNKNOWN || draft.removeUnlisted === UNKNOWN ? "may remove" : "will remove";
  return {
    warning: `${apply} ${verb} ${namesOf(accounts)} from the cluster, because ${field("removeUnlisted")} is set.`,
    removes: accounts.map(objectOf),
  };
}

/** An entry for an admin that the program declares does not count as a change, because that admin's own plan shows it. */
function entryEffects(before: string[], after: string[] | typeof UNKNOWN = []): PlannedEffect[] {
  if (after === UNKNOWN)
    return [{ ...settingEffect("allowlist", "get"), objects: ["names that only the apply will tell"] }];
  const unlessDeclared = (name: string): ClusterObject => ({ kind: clusterAdmin.kind, name: objectName(name, "") });
  const beyond = (names: string[], others: Set<string>): string[] => names.filter((name) => !others.has(name));
  return [
    ...beyond(after, new Set(before)).map((name) => ({
      ...accountIs(name, "put on the allowlist", "high"),
      consequence: ", and so may have an account that no resource declares",
      unlessDeclared: unlessDeclared(name),
    })),
    ...beyond(before, new Set(after)).map((name) => ({
      ...accountIs(name, "taken off the allowlist", "medium"),
      unlessDeclared: unlessDeclared(name),
    })),
  ];
}

export function describePlan({ before, after }: Transition<Inputs, State>): PlannedEffect[] {
  if (!after) return [settingEffect("allowlist", "remove", ", and so an account that nobody declared goes unseen")];
  if (!before) return [];
  const all = entryEffects(before.usernames, after.usernames);
  if (before.removeUnlisted && after.removeUnlisted !== true)
    all.push(settingEffect("allowlist", "change", ", and no longer removes unlisted accounts"));
  if (!before.removeUnlisted && after.removeUnlisted)
    all.push({
      ...settingEffect("allowlist", "change", ", and removes unlisted accounts from now on"),
      severity: "medium",
    });
  const removals = toRemove(before, after).map(({ username }) => ({
    ...accountRemoved(username),
    consequence: ", because it is not on the allowlist",
  }));
  return [...all, ...removals];
}
