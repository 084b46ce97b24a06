// A resource whose end date has passed declares that its account does not exist. It stays in state, and watches the name.
import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import type { Wording } from "../../client/wording";
import type { Admins } from "../../cluster/admins/admins";
import { PRIMARY_ID } from "../../cluster/admins/builtIn";
import { removeAdmin } from "../../cluster/admins/remove";
import type { Context } from "../../schema/context";
import type { Live } from "../../schema/objects";
import { pick } from "../../util/json";
import { quote } from "../../util/quote";
import { keepingSignOnUsable } from "../signOn";
import { findSuccessor } from "./account";
import { EXPIRED_ID } from "./endDate";
import { inputs, type Inputs, type State } from "./fields";

/** `namesake` is an account that has the name all the same. */
export function expiredState(declared: Inputs, namesake?: Admin): Live<State> {
  const own = pick(declared, Object.keys(inputs.shape)) as Inputs;
  const found = namesake && {
    reappearedAs: namesake.clusterAdminID,
    reappearedWith: { access: namesake.access, authMethod: namesake.authMethod },
  };
  return { id: EXPIRED_ID, state: { ...own, expired: true, ...found } };
}

export const cannotExpire = ({ field }: Wording, username: string, isPrimary: boolean): string =>
  `${quote(username)} cannot have an end date, because ${isPrimary ? "it is the primary admin" : "the provider logs in with it"}. Take ${field("expiresAt")} out.`;

export async function guardEndDate(admins: Admins, admin: Admin): Promise<void> {
  const isPrimary = admin.clusterAdminID === PRIMARY_ID;
  const own = admin.authMethod === "Ldap" ? await admins.own.find() : admins.own.local;
  if (isPrimary || own?.clusterAdminID === admin.clusterAdminID)
    throw new ElementError(cannotExpire(admins.wording, admin.username, isPrimary));
}

/** Removes the account that a refresh has found under the name. One that no plan has shown is left for the next refresh. */
export async function removeNamesake(context: Context<State>, state: State): Promise<void> {
  const admins = await context.cluster.admins();
  const admin = await findSuccessor(admins, state);
  if (!admin || admin.clusterAdminID !== state.reappearedAs) return;
  await guardEndDate(admins, admin);
  await keepingSignOnUsable(context, admin, [], () => removeAdmin(admins, admin));
}

/** The create of a resource whose end date has passed. */
export async function createNothing({ cluster, warn }: Context<State>, declared: Inputs): Promise<Live<State>> {
  const admins = await cluster.admins();
  const namesake = await findSuccessor(admins, declared);
  if (namesake) {
    await guardEndDate(admins, namesake);
    warn(
      `its end date has passed, but ${cluster.label} has an admin of that name. The next refresh will count that as drift.`,
    );
  }
  return expiredState(declared);
}
