import { PRIMARY_ID, primaryAccessRefusal } from "../../cluster/admins/builtIn";
import { losesAdminRights, ownAccountRefusal } from "../../cluster/admins/ownAccount";
import * as effects from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import { quote } from "../../util/quote";
import { accessChange } from "./accessChange";
import { storedName } from "./account";
import type { Inputs, State } from "./fields";

type AdminTransition = Transition<Inputs, State>;

const LOCKS_OUT = ", and so whatever logs in with another one will be locked out";

function accountOf({ before, after }: AdminTransition): effects.AccountName {
  const username = before?.username ?? after?.username ?? UNKNOWN;
  return username === UNKNOWN ? { described: "An admin whose name is not known" } : username;
}

function grantOf({ isSecret }: AdminTransition, access: string[] | typeof UNKNOWN = []): effects.Grant {
  if (access === UNKNOWN) return "unknown";
  return isSecret("access") ? { secret: access } : access;
}

/** Only the very same spelling leaves no doubt, because a cluster may tell names apart by their case. */
const isOwnAccount = ({ login }: AdminTransition, state: State): boolean =>
  state.authMethod === "Cluster" && (login === state.username || login === storedName(state));

function removal(step: AdminTransition, before: State): PlannedEffect {
  const { isReplacement, wording } = step;
  const { username, access, clusterAdminId } = before;
  if (clusterAdminId === PRIMARY_ID) {
    const stays = effects.accountIs(username, "no longer managed", "medium");
    const refusal = `${quote(username)} is the primary admin, which Element does not let anyone remove, so it cannot be replaced. Keep its ${wording.field("username")} and its ${wording.field("authMethod")}, and give the new account a resource of its own.`;
    return { ...stays, consequence: ", and stays as the primary admin", refusal: isReplacement ? refusal : undefined };
  }
  const isRefused = isOwnAccount(step, before) && losesAdminRights(access);
  return { ...effects.accountRemoved(username), refusal: isRefused ? ownAccountRefusal(wording, username) : undefined };
}

function accessRefusal(step: AdminTransition, before: State, after: string[]): string | undefined {
  if (before.clusterAdminId === PRIMARY_ID) return primaryAccessRefusal(step.wording, before);
  const isRefused = isOwnAccount(step, before) && losesAdminRights(before.access, after);
  return isRefused ? ownAccountRefusal(step.wording, before.username, after) : undefined;
}

/** Each access type gets its own effect, so that the warning names only the severe types. */
function accessEffects(step: AdminTransition, before: State, after: string[] | typeof UNKNOWN = []): PlannedEffect[] {
  const account = accountOf(step);
  if (after === UNKNOWN) return [effects.accessGained(account, "unknown")];
  const refusal = accessRefusal(step, before, after);
  const { gained, lost } = accessChange(before, after);
  return [
    ...gained.map((type) => effects.accessGained(account, grantOf(step, [type]))),
    ...lost.map((type) => effects.accessLost(account, grantOf(step, [type]))),
  ].map((effect) => ({ ...effect, refusal }));
}

export function describePlan(step: AdminTransition): PlannedEffect[] {
  const { before, after, isAdoption, writes } = step;
  const account = accountOf(step);
  if (!after) return before ? [removal(step, before)] : [];
  const isNew = before ? before.clusterAdminId === undefined : !isAdoption;
  if (isNew) return [effects.accountAdded(account, grantOf(step, after.access))];

  if (!before) return [effects.accountAdopted(account, grantOf(step, after.access))];

  const password = writes("password") && after.password !== undefined;
  const all: PlannedEffect[] = password ? [{ ...effects.newPassword(account), consequence: LOCKS_OUT }] : [];
  all.push(...accessEffects(step, before, after.access));
  if (writes("attributes")) all.push(effects.newAttributes(account));
  const wasVerified = before.password !== undefined && before.verifyPassword;
  if (wasVerified && (after.password === undefined || after.verifyPassword !== true))
    all.push(effects.accountIs(account, "no longer checked for a changed password", "medium"));
  return all;
}
