import { accessBeyond, sameAccess } from "../../cluster/admins/access";
import { storable } from "../../cluster/admins/attributes";
import { sameUsername } from "../../cluster/admins/usernames";
import type { LoggedCall } from "../../cluster/eventLog";
import type { Difference, Drift } from "../../lifecycle/definition";
import { digest } from "../../util/digest";
import { isJsonObject, type Props, sameJson, stringsIn } from "../../util/json";
import { quoteAll } from "../../util/quote";
import { always, latestCause } from "../causes";
import { storedName } from "./account";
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

const hasId = (params: Props | undefined, id: number): boolean => String(params?.clusterAdminID) === String(id);

/** The call that made the account which now has this name. */
export function findAddition(calls: LoggedCall[], username: string, authMethod: string): LoggedCall | undefined {
  const method = addMethod(authMethod);
  // Where the cluster keeps two spellings apart, the call with the very same spelling is the right one.
  const exact = latestCause(calls, { [method]: (params) => params.username === username }, always);
  const similar = latestCause(calls, { [method]: (params) => namesAccount(params, username, authMethod) }, always);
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

/** Finds the latest call that set one property of the account. */
function findSetter(
  after: State,
  property: "access" | "attributes" | "password",
  explains: (value: unknown, call: LoggedCall) => boolean,
): Difference["findCause"] {
  const wasMadeAgain = after.previousClusterAdminId !== undefined;
  const relevance = {
    ModifyClusterAdmin: (params: Props) => hasId(params, after.clusterAdminId) && params[property] != null,
    // Whatever came before either of these calls concerned another account with the same ID.
    RemoveClusterAdmin: (params: Props) => hasId(params, after.clusterAdminId),
    [addMethod(after.authMethod)]: (params: Props) => namesAccount(params, storedName(after), after.authMethod),
  };
  return (calls) =>
    latestCause(calls, relevance, (params, call) => {
      if (call.method === "RemoveClusterAdmin") return false;
      return (call.method === "ModifyClusterAdmin" || wasMadeAgain) && explains(params[property], call);
    });
}

function accessDrift(before: State, after: State, isSecret: boolean): Difference[] {
  if (sameAccess(before.access, after.access)) return [];
  const findCause = findSetter(after, "access", (sent) => sameAccess(stringsIn(sent), after.access));
  if (isSecret) return [{ text: "its access was changed", findCause }];
  const lists = { gained: accessBeyond(after.access, before.access), lost: accessBeyond(before.access, after.access) };
  return Object.entries(lists)
    .filter(([, types]) => types.length > 0)
    .map(([verb, types]) => ({ text: `${verb} the access ${quoteAll(types)}`, findCause }));
}

function passwordDrift(before: State, after: State): Difference[] {
  if (before.password === undefined || after.password !== undefined || !after.verifyPassword) return [];
  const ownWrite = before.__passwordSet;
  const isOwnWrite = ({ user = "", time }: LoggedCall): boolean =>
    ownWrite?.by === digest(user) && (time === undefined || time.getTime() <= ownWrite.at);
  const findCause = findSetter(after, "password", (sent, call) => sent !== before.password && !isOwnWrite(call));
  return [{ text: "its password was changed", findCause }];
}

// Attributes may hold anything, so neither their keys nor their values are printed.
function attributeDrift(before: State, after: State): Difference[] {
  if (sameJson(before.attributes, after.attributes)) return [];
  const explains = (sent: unknown): boolean => {
    const attributes = isJsonObject(sent) ? storable(sent) : {};
    // The cluster has either replaced the attributes with those that were sent, or merged them in.
    return [attributes, { ...before.attributes, ...attributes }].some((result) => sameJson(result, after.attributes));
  };
  return [{ text: "its attributes were changed", findCause: findSetter(after, "attributes", explains) }];
}

function remakeDrift(before: State, after: State): Difference[] {
  const oldId = after.previousClusterAdminId;
  if (oldId === undefined) return [];
  const findMaker = (calls: LoggedCall[]): LoggedCall | undefined =>
    findAddition(calls, storedName(after), after.authMethod);
  const findRemover = (calls: LoggedCall[]): LoggedCall | undefined => {
    const maker = findMaker(calls);
    return maker && findRemoval(calls.slice(calls.indexOf(maker) + 1), before, oldId);
  };
  const method = before.authMethod === after.authMethod ? "" : ` with the authMethod ${quoteAll([after.authMethod])}`;
  return [
    { text: "was deleted", findCause: findRemover },
    { text: `was made again as ID ${after.clusterAdminId}${method}`, findCause: findMaker },
  ];
}

export function describeDrift({ before, after, isSecret }: Drift<Inputs, State>): Difference[] {
  if (!after) return [{ text: "was deleted", findCause: (calls) => findRemoval(calls, before, before.clusterAdminId) }];
  return [
    ...remakeDrift(before, after),
    ...accessDrift(before, after, isSecret("access")),
    ...passwordDrift(before, after),
    ...attributeDrift(before, after),
  ];
}
