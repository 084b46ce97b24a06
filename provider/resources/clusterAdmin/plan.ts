import { PRIMARY_ID, primaryAccessRefusal } from "../../cluster/admins/builtIn";
import { losesAdminRights, ownAccountRefusal } from "../../cluster/admins/ownAccount";
import * as effects from "../../cluster/effects";
import { describeTime } from "../../cluster/whereAndWhen";
import type { Draft } from "../../schema/objects";
import type { PlannedEffect, Transition } from "../../schema/plan";
import { UNKNOWN } from "../../util/json";
import { quote } from "../../util/quote";
import { instantOf } from "../../util/time";
import { accessChange } from "./accessChange";
import { storedName } from "./account";
import { hasEnded } from "./endDate";
import { cannotExpire } from "./expiry";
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

function termOf({ after, isSecret }: AdminTransition): string {
  const { expiresAt } = after ?? {};
  if (expiresAt === undefined) return "with no end date";
  if (expiresAt === UNKNOWN) return "until a time that only the apply will tell";
  if (isSecret("expiresAt")) return "until a secret time";
  const time = new Date(instantOf(expiresAt));
  return `until ${describeTime(time, time.getUTCSeconds() === 0 ? "minute" : "second")}`;
}

/** The start of an account, with its end date if it has one. */
const withTerm = (step: AdminTransition, effect: PlannedEffect): PlannedEffect =>
  step.after?.expiresAt === undefined ? effect : effects.forTerm(effect, termOf(step));

/** A later end date, or none, grants the access anew. */
function endDateEffects(step: AdminTransition, before: State, after: Draft<Inputs>): PlannedEffect[] {
  if (!step.writes("expiresAt") || before.expiresAt === after.expiresAt) return [];
  const endOf = ({ expiresAt }: Draft<Inputs>): number => (expiresAt === undefined ? Infinity : instantOf(expiresAt));
  const kept = effects.accessKept(accountOf(step), grantOf(step, after.access));
  const isShorter = after.expiresAt !== UNKNOWN && endOf(after) < endOf(before);
  if (!isShorter) return [effects.forTerm(kept, termOf(step))];
  return [effects.forTerm({ ...kept, severity: "medium", consequence: undefined }, `only ${termOf(step)}`)];
}

function refusalOfEndDate({ before, after, login, wording }: AdminTransition): string | undefined {
  const { expiresAt, username = "", authMethod } = after ?? {};
  if (expiresAt === undefined) return undefined;
  const isPrimary = before?.clusterAdminId === PRIMARY_ID;
  const isOwn = authMethod === "Cluster" && login === username;
  return isPrimary || isOwn ? cannotExpire(wording, username, isPrimary) : undefined;
}

function effectsOfLiving(step: AdminTransition, after: Draft<Inputs>): PlannedEffect[] {
  const { before, isAdoption, writes, wording } = step;
  const account = accountOf(step);
  const isNew = before ? before.clusterAdminId === undefined : !isAdoption;
  if (isNew) {
    const lacksPassword = before?.expired && after.authMethod === "Cluster" && after.password === undefined;
    const refusal = lacksPassword
      ? `${wording.field("password")} is needed to make the account again. Give one.`
      : undefined;
    return [{ ...withTerm(step, effects.accountAdded(account, grantOf(step, after.access))), refusal }];
  }
  if (!before) return [withTerm(step, effects.accountAdopted(account, grantOf(step, after.access)))];

  const password = writes("password") && after.password !== undefined;
  const all: PlannedEffect[] = password ? [{ ...effects.newPassword(account), consequence: LOCKS_OUT }] : [];
  all.push(...accessEffects(step, before, after.access));
  all.push(...endDateEffects(step, before, after));
  if (writes("attributes")) all.push(effects.newAttributes(account));
  const wasVerified = before.password !== undefined && before.verifyPassword;
  if (wasVerified && (after.password === undefined || after.verifyPassword !== true))
    all.push(effects.accountIs(account, "no longer checked for a changed password", "medium"));
  return all;
}

export function describePlan(step: AdminTransition): PlannedEffect[] {
  const { before, after, isGone, now } = step;
  if (!after) return before && !before.expired ? [removal(step, before)] : [];
  const ending = { ...effects.accountRemoved(accountOf(step)), consequence: ", because its end date has passed" };
  const refusal = refusalOfEndDate(step);
  if (refusal !== undefined) return [{ ...effects.newEndDate(accountOf(step)), refusal }];
  const ofNamesake = before?.reappearedAs === undefined ? [] : [ending];
  if (!hasEnded(after, now)) return [...ofNamesake, ...effectsOfLiving(step, after)];
  return before && !before.expired && !isGone ? [ending] : ofNamesake;
}
