import { accessBeyond } from "../../cluster/admins/access";
import * as effects from "../../cluster/effects";
import type { PlannedEffect, Transition } from "../../schema/definition";
import { UNKNOWN } from "../../util/json";
import type { Inputs, State } from "./fields";

type Step = Transition<Inputs, State>;

const LOCKS_OUT = ", and so whatever logs in with another one will be locked out";

function accountOf({ before, after }: Step): effects.Account {
  const username = before?.username ?? after?.username ?? UNKNOWN;
  return username === UNKNOWN ? { described: "An admin whose name is not known" } : username;
}

function grantOf({ isSecret }: Step, access: string[] | typeof UNKNOWN = []): effects.Grant {
  if (access === UNKNOWN) return "unknown";
  return isSecret("access") ? { secret: access } : access;
}

/** Each type has an effect of its own, so that a severe one stands alone. */
function accessEffects(step: Step, before: string[], after: string[] | typeof UNKNOWN = []): PlannedEffect[] {
  const account = accountOf(step);
  if (after === UNKNOWN) return [effects.accessGained(account, "unknown")];
  return [
    ...accessBeyond(after, before).map((type) => effects.accessGained(account, grantOf(step, [type]))),
    ...accessBeyond(before, after).map((type) => effects.accessLost(account, grantOf(step, [type]))),
  ];
}

export function describePlan(step: Step): PlannedEffect[] {
  const { before, after, isAdoption, writes } = step;
  const account = accountOf(step);
  if (!after) return [effects.accountRemoved(account)];
  if (!before && !isAdoption) return [effects.accountAdded(account, grantOf(step, after.access))];

  const password = writes("password") && after.password !== undefined;
  const all: PlannedEffect[] = password ? [{ ...effects.newPassword(account), consequence: LOCKS_OUT }] : [];
  if (!before) return [effects.accountAdopted(account, grantOf(step, after.access)), ...all];

  all.push(...accessEffects(step, before.access, after.access));
  if (writes("attributes")) all.push(effects.newAttributes(account));
  const wasVerified = before.password !== undefined && before.verifyPassword;
  if (wasVerified && (after.password === undefined || after.verifyPassword !== true))
    all.push(effects.accountIs(account, "no longer checked for a changed password", "medium"));
  return all;
}
