import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { addAdmin } from "../../cluster/admins/add";
import type { Admins } from "../../cluster/admins/admins";
import { PRIMARY_ID } from "../../cluster/admins/builtIn";
import { removeAdmin } from "../../cluster/admins/remove";
import { sameUsername } from "../../cluster/admins/usernames";
import type { Context } from "../../schema/context";
import { defineResource, UNCONFIRMED_ID } from "../../schema/definition";
import type { Live } from "../../schema/objects";
import { UNKNOWN } from "../../util/json";
import { quote } from "../../util/quote";
import { keepingSignOnUsable } from "../signOn";
import { findAccount, findSuccessor, hasPassword, objectName, storedName, toState } from "./account";
import { describeDrift } from "./drift";
import { hasEnded, withEndDate } from "./endDate";
import { createNothing, expiredState, removeNamesake } from "./expiry";
import { check, type Inputs, inputs, needsPassword, outputs, privateData, type State } from "./fields";
import { describePlan } from "./plan";
import { confirmed } from "./unconfirmed";
import { update } from "./update";

function findByIdOrName({ list }: Admins, id: string): Admin | undefined {
  const withId = /^\d+$/.test(id) ? list.findById(Number(id)) : undefined;
  return withId ?? list.findByName(id);
}

/** The account that an `import` option names, or the reason why the resource cannot adopt it. */
function findDeclared(admins: Admins, id: string, { username, authMethod }: Inputs): Admin | string {
  const named = admins.list.findByName(username, authMethod) ?? admins.list.findByName(username);
  const admin = id === username ? named : findByIdOrName(admins, id);
  if (!admin) return `it has no such admin. To create the account, take out ${admins.wording.importOption}.`;
  if (admin !== named) {
    return `that is ${quote(admin.username)}, and this resource declares ${quote(username)}. Correct one of the two.`;
  }
  if (admin.authMethod === authMethod) return admin;
  return `its ${admins.wording.field("authMethod")} is ${quote(admin.authMethod)}. Declare that.`;
}

async function create(context: Context<State>, declared: Inputs, before?: State): Promise<Live<State>> {
  const { cluster, record, outcomes, now } = context;
  if (before?.reappearedAs !== undefined) await removeNamesake(context, before);
  if (hasEnded(declared, now)) return createNothing(context, declared);
  const { authMethod, password } = declared;
  if (authMethod === "Cluster" && password === undefined)
    throw new ElementError(`${cluster.wording.field("password")} ${needsPassword(cluster.wording)}`);
  const admin = await addAdmin(
    await cluster.admins(),
    { ...declared, attributes: withEndDate(declared) },
    {
      mayExist() {
        record({ id: UNCONFIRMED_ID, state: declared });
      },
      exists(made, validPassword) {
        outcomes.confirm();
        record(toState(made, declared, validPassword));
      },
    },
  );
  return toState(admin, declared, password);
}

export const clusterAdmin = defineResource<Inputs, State>({
  kind: "ClusterAdmin",
  description:
    "An account that can log in to a cluster: a local admin, an LDAP user or group, or a single sign-on mapping. To import one, give its ID or its username.",
  inputs,
  outputs,
  private: privateData,
  check,
  describePlan,
  describeDrift,

  identify({ username, authMethod = UNKNOWN }) {
    return username === undefined || username === UNKNOWN ? undefined : objectName(username, authMethod);
  },

  outputsAt(draft, now) {
    if (draft.expiresAt === undefined) return undefined;
    return { expired: draft.expiresAt === UNKNOWN ? UNKNOWN : hasEnded(draft, now) };
  },

  planUpdate(state, draft, { apply }, now) {
    const { username = "", authMethod } = draft;
    const changed: (keyof Inputs)[] = [];
    const spellings = [state.username, storedName(state)];
    if (!spellings.some((name) => sameUsername(username, name, state.authMethod))) changed.push("username");
    if (authMethod !== state.authMethod) changed.push("authMethod");
    const [hadEnded, isEnded] = [state.expired === true, hasEnded(draft, now)];
    return {
      replaces: changed,
      deletesFirst: true,
      remakes: hadEnded !== isEnded || state.reappearedAs !== undefined || draft.expiresAt === UNKNOWN,
      warning: isEnded && !hadEnded ? `${apply} will remove the account, because its end date has passed.` : undefined,
    };
  },

  create,

  async update(context, stored, plan) {
    if (stored.state.expired) return expiredState(plan.inputs);
    const live = await confirmed(context.cluster, stored);
    return live ? update(context, live, plan) : create(context, plan.inputs);
  },

  async find({ cluster }, id, declared) {
    const admins = await cluster.admins();
    if (!declared) {
      const admin = findByIdOrName(admins, id);
      return admin
        ? toState(admin, { endSessions: true }, undefined)
        : `it has no admin with the ID or username ${quote(id)}. To create the account, declare it without an import.`;
    }
    const admin = findDeclared(admins, id, declared);
    if (typeof admin === "string") return admin;
    const isValid = declared.verifyPassword && (await hasPassword(admins, admin, declared.password));
    return toState(admin, declared, isValid ? declared.password : undefined);
  },

  async read({ cluster, now }, stored) {
    if (stored.state.expired)
      return expiredState(stored.state, await findSuccessor(await cluster.admins(), stored.state));
    const state = (await confirmed(cluster, stored))?.state;
    if (!state) return undefined;
    const admins = await cluster.admins();
    const original = findAccount(admins, state);
    const admin = original ?? (await findSuccessor(admins, state));
    if (!admin) return hasEnded(state, now) ? expiredState(state) : undefined;
    const isRecreated = original === undefined;
    // An engine shows two different secrets as no change, so a password that is no longer valid is left out.
    const isValid = state.verifyPassword ? await hasPassword(admins, admin, state.password) : !isRecreated;
    const live = toState(admin, state, isValid ? state.password : undefined);
    const previousClusterAdminId = isRecreated ? state.clusterAdminId : state.previousClusterAdminId;
    return {
      ...live,
      state: { ...state, ...live.state, previousClusterAdminId, unconfirmedAccess: undefined },
      isRecreated,
    };
  },

  async delete(context, stored) {
    const { cluster, warn } = context;
    if (stored.state.expired) return;
    const admins = await cluster.admins();
    const isHeld = ({ username, authMethod, clusterAdminID }: Admin): boolean =>
      context.isHeld(objectName(username, authMethod), String(clusterAdminID));
    // Another resource may have made or adopted the account that an unconfirmed create was to make.
    const namesake = stored.id === UNCONFIRMED_ID && (await findSuccessor(admins, stored.state));
    if (namesake && isHeld(namesake)) return;
    const state = (await confirmed(cluster, stored))?.state;
    if (!state) return;
    const admin = findAccount(admins, state);
    if (admin?.clusterAdminID === PRIMARY_ID) {
      warn(`${quote(admin.username)} is the primary admin, which cannot be removed. It stays, with its password.`);
      return;
    }
    if (admin) return keepingSignOnUsable(context, admin, [], () => removeAdmin(admins, admin));
    const successor = await findSuccessor(admins, state);
    if (!successor || isHeld(successor)) return;
    throw new ElementError(
      `${quote(successor.username)} on ${cluster.address} was made again as ID ${successor.clusterAdminID}, so it was left alone. To remove that account, run ${cluster.wording.refresh} as a command of its own, and then run this command again.`,
    );
  },
});
