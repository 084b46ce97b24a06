import type { Wording } from "../../client/wording";
import type { ClusterObject, Consequences, Draft } from "../../schema/definition";
import { UNKNOWN } from "../../util/json";
import { clusterAdmin } from "../clusterAdmin";
import { objectName } from "../clusterAdmin/account";
import type { Inputs, State } from "./fields";
import { type Account, namesOf, stillUnlisted } from "./unlisted";

export const objectOf = ({ username, authMethod, clusterAdminID }: Account): ClusterObject => ({
  kind: clusterAdmin.kind,
  name: objectName(username, authMethod),
  id: String(clusterAdminID),
});

/** The recorded accounts that an update to these inputs removes, or may. */
const toRemove = (state: State, { usernames = [], removeUnlisted }: Draft<Inputs>): Account[] =>
  removeUnlisted ? stillUnlisted(state, usernames === UNKNOWN ? [] : usernames) : [];

export function planUpdate(state: State, draft: Draft<Inputs>, { apply, field }: Wording): Consequences<Inputs> {
  const accounts = toRemove(state, draft);
  if (accounts.length === 0) return {};
  const verb = draft.usernames === UNKNOWN || draft.removeUnlisted === UNKNOWN ? "may remove" : "will remove";
  return {
    warning: `${apply} ${verb} ${namesOf(accounts)} from the cluster, because ${field("removeUnlisted")} is set.`,
    removes: accounts.map(objectOf),
  };
}
