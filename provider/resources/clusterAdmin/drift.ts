import type { Wording } from "../../client/wording";
import { accessBeyond } from "../../cluster/admins/access";
import { storable } from "../../cluster/admins/attributes";
import { sameUsername } from "../../cluster/admins/usernames";
import * as effects from "../../cluster/effects";
import type { LoggedCall } from "../../cluster/eventLog";
import type { Difference, Drift, History } from "../../schema/drift";
import { digest } from "../../util/digest";
import { isJsonObject, type Props, sameJson, stringsIn } from "../../util/json";
import { differingPaths, type Path, valueAt } from "../../util/paths";
import { quote } from "../../util/quote";
import { findChange, findLatest, since } from "../causes";
import { storedName } from "./account";
import { END_DATE, withEndDate } from "./endDate";
import type { Inputs, State } from "./fields";

const ADD_METHODS: Partial<Record<string, string>> = {
  Cluster: "AddClusterAdmin",
  Ldap: "AddLdapClusterAdmin",
  Idp: "AddIdpClusterAdmin",
};

const addMethod = (authMethod: string): string => ADD_METHODS[authMethod] ?? "";

/** An event for an add has no result, so the account is known there by its name alone. */
const namesAccount = (params: Props | undefined, username: string, authMethod: string): boolean =>
  typeof params?.username === "string" && sameUsername(params.username, username, authMethod);

const hasId = (params: Props | undefined, id: number | undefined): boolean =>
  String(params?.clusterAdminID) === String(id);

/** The call that made the account which now has this name. */
export function findAddition(calls: LoggedCall[], username: string, authMethod: string): LoggedCall | undefined {
  const method = addMethod(authMethod);
  // Where the cluster keeps two spellings apart, the call with the very same spelling is the right one.
  const exact = findLatest(calls, method, (params) => params.username === username);
  const similar = findLatest(calls, method, (params) => namesAccount(params, username, authMethod));
  return exact === undefined || exact === similar ? similar : undefined;
}

/**
 * The call that removed the account with this ID. The ID may have been another account's before and after, so it is the
 * first removal since the account was made. If the log does not reach back that far, it must be the only removal.
 */
function findRemoval(calls: LoggedCall[], before: State, id: number): LoggedCall | undefined {
  const made = calls.findIndex(
    ({ method, params }) =>
      method === addMethod(before.authMethod) && namesAccount(params, before.username, before.authMethod),
  );
  const removals = (made < 0 ? calls : calls.slice(0, made)).filter(
    ({ method, params }) => method === "RemoveClusterAdmin" && (params === undefined || hasId(params, id)),
  );
  const first = made >= 0 || removals.length === 1 ? removals.at(-1) : undefined;
  return first?.params && first;
}

/** The log since this account was made, or since its ID was last given up. */
const historyOf = (history: History, account: State): History =>
  since(history, ({ method, params }) =>
    method === "RemoveClusterAdmin"
      ? hasId(params, account.clusterAdminId)
      : method === addMethod(account.authMethod) && namesAccount(params, storedName(account), account.authMethod),
  );

/** Whether a call that sends this value for a property leaves the value that the cluster has now. See `Effects`. */
type Reading = (sent: unknown, call: LoggedCall) => boolean | undefined;

/** The call that changed one property of the account. */
function findSetter(
  history: History,
  after: State,
  property: "access" | "attributes" | "password",
  ...readings: Reading[]
): LoggedCall | undefined {
  const effects = readings.map((reading) => ({
    ModifyClusterAdmin: (params: Props, call: LoggedCall) =>
      hasId(params, after.clusterAdminId) && params[property] != null ? reading(params[property], call) : undefined,
    [addMethod(after.authMethod)]: (params: Props, call: LoggedCall) =>
      namesAccount(params, storedName(after), after.authMethod) ? reading(params[property], call) : undefined,
  }));
  const call = findChange(historyOf(history, after), ...effects);
  // Unless the account was made again, its creation came before the state and cannot explain a difference from it.
  return call?.method === "ModifyClusterAdmin" || after.previousClusterAdminId !== undefined ? call : undefined;
}

/** A call sends the whole list, so each type has an author of its own. */
function accessDrift(before: State, after: State, isSecret: boolean): Difference[] {
  const gained = accessBeyond(after.access, [...before.access, ...(before.unconfirmedAccess ?? [])]);
  const lists = { gained, lost: accessBeyond(before.access, after.access) };
  return Object.entries(lists).flatMap(([verb, types]) =>
    types.map((type) => {
      const leavesIt: Reading = (sent) => (accessBeyond([type], stringsIn(sent)).length === 0) === (verb === "gained");
      const describe = verb === "gained" ? effects.accessGained : effects.accessLost;
      const effect = describe(after.username, isSecret ? { secret: [type] } : [type]);
      return {
        key: `${verb} ${type}`,
        effect,
        findCause: (history: History) => findSetter(history, after, "access", leavesIt),
      };
    }),
  );
}

const isMasked = (password: unknown): boolean => typeof password !== "string" || !/[\p{L}\p{N}]/u.test(password);

function findPasswordSetter(history: History, before: State, after: State): LoggedCall | undefined {
  const ownWrite = before.passwordSet;
  const wasMadeAgain = after.previousClusterAdminId !== undefined;
  const isOwnWrite = ({ method, user = "", time }: LoggedCall): boolean =>
    (method !== "ModifyClusterAdmin" && !wasMadeAgain) ||
    (ownWrite?.by === digest(user) && (time === undefined || time.getTime() <= ownWrite.at));
  const latest: { password?: unknown; users: Set<string | undefined> } = { users: new Set() };
  const leavesIt: Reading = (sent, call) => {
    latest.password ??= sent;
    if (sent !== latest.password || sent === before.password || isOwnWrite(call)) return false;
    latest.users.add(call.user);
    return true;
  };
  // Nobody sends a password without meaning to set it, so here it does not matter how far back the log reaches.
  const call = findSetter({ ...history, isComplete: true }, after, "password", leavesIt);
  // If the log masks passwords and two people have sent one, it does not show which of them made the change.
  return isMasked(latest.password) && latest.users.size > 1 ? undefined : call;
}

function passwordDrift(before: State, after: State): Difference[] {
  if (before.password === undefined || after.password !== undefined || !after.verifyPassword) return [];
  return [
    {
      key: "password",
      effect: effects.newPassword(after.username),
      findCause: (history) => findPasswordSetter(history, before, after),
    },
  ];
}

/** No document says whether a cluster replaces the attributes with those that are sent, or merges them in. */
function attributeReadings(before: State, after: State, path: Path): Reading[] {
  const attributesIn = (sent: unknown): Props => (isJsonObject(sent) ? storable(sent) : {});
  const replacing: Reading = (sent) => sameJson(valueAt(attributesIn(sent), path), valueAt(after.attributes, path));
  const merging: Reading = (sent, call) => {
    const attributes = attributesIn(sent);
    const isTouched = Object.hasOwn(attributes, path[0] ?? "") || sameJson(attributes, before.attributes);
    return isTouched ? replacing(sent, call) : undefined;
  };
  // Merging cannot take a key away.
  return Object.hasOwn(after.attributes, path[0] ?? "") ? [replacing, merging] : [replacing];
}

// Attributes may hold anything, so neither their keys nor their values are printed.
function attributeDrift(stored: State, found: State): Difference[] {
  const [before, after] = [stored, found].map((state) => ({ ...state, attributes: withEndDate(state) })) as [
    State,
    State,
  ];
  const isEndDate = ([key]: Path): boolean => key === END_DATE && stored.expiresAt !== undefined;
  return differingPaths(before.attributes, after.attributes).map((path) => ({
    key: `attributes ${JSON.stringify(path)}`,
    effect: (isEndDate(path) ? effects.newEndDate : effects.newAttributes)(after.username),
    findCause: (history) => findSetter(history, after, "attributes", ...attributeReadings(before, after, path)),
  }));
}

function driftAfterEnd({ username, reappearedAs, reappearedWith }: State): Difference[] {
  if (!reappearedWith) return [];
  return [
    {
      key: `reappeared ${String(reappearedAs)}`,
      effect: {
        ...effects.accountAdded(username, reappearedWith.access),
        consequence: ", although its end date has passed",
      },
      findCause: ({ calls }) => findAddition(calls, username, reappearedWith.authMethod),
    },
  ];
}

function remakeDrift(before: State, after: State, isAccessSecret: boolean, { field }: Wording): Difference[] {
  const oldId = after.previousClusterAdminId;
  if (oldId === undefined) return [];
  const findMaker = ({ calls }: History): LoggedCall | undefined =>
    findAddition(calls, storedName(after), after.authMethod);
  const findRemover = (history: History): LoggedCall | undefined => {
    const { calls } = history;
    const maker = findMaker(history);
    return maker && findRemoval(calls.slice(calls.indexOf(maker) + 1), before, oldId);
  };
  const id = String(after.clusterAdminId);
  const method =
    before.authMethod === after.authMethod ? "" : ` and the ${field("authMethod")} ${quote(after.authMethod)}`;
  return [
    { key: "deleted", effect: effects.accountRemoved(before.username), findCause: findRemover },
    {
      key: `remade ${id}`,
      detail: `It now has the ID ${id}${method}.`,
      effect: effects.accountAdded(after.username, isAccessSecret ? { secret: after.access } : after.access),
      findCause: findMaker,
    },
  ];
}

export function describeDrift({ before, after, isSecret, wording }: Drift<Inputs, State>): Difference[] {
  if (!after) {
    const id = before.clusterAdminId;
    // The account was never known to exist.
    if (id === undefined) return [];
    const effect = effects.accountRemoved(before.username);
    return [{ key: "deleted", effect, findCause: ({ calls }) => findRemoval(calls, before, id) }];
  }
  if (after.expired) return driftAfterEnd(after);
  return [
    ...remakeDrift(before, after, isSecret("access"), wording),
    ...accessDrift(before, after, isSecret("access")),
    ...passwordDrift(before, after),
    ...attributeDrift(before, after),
  ];
}
