import type { Admin } from "../../client/objects";

/** The documented access types. NetApp says that there are more. */
export const ACCESS_TYPES = [
  "accounts",
  "administrator",
  "clusterAdmin",
  "clusterAdmins",
  "drives",
  "nodes",
  "read",
  "reporting",
  "repositories",
  "supportAdmin",
  "volumes",
  "write",
] as const;

export const isDocumented = (type: string): boolean => (ACCESS_TYPES as readonly string[]).includes(type);

// The API reference and the user guide spell the type that manages admins differently.
const OTHER_SPELLING = new Map([
  ["clusterAdmin", "clusterAdmins"],
  ["clusterAdmins", "clusterAdmin"],
]);

const canonical = (type: string): string => (type === "clusterAdmins" ? "clusterAdmin" : type);

export const respell = (access: string[]): string[] => access.map((type) => OTHER_SPELLING.get(type) ?? type);

/** Text that is equal for equal access, in any order and spelling. */
export const accessKey = (access: string[]): string => JSON.stringify([...new Set(access.map(canonical))].sort());

export const sameAccess = (a: string[], b: string[]): boolean => accessKey(a) === accessKey(b);

export const managesAdmins = (access: string[]): boolean =>
  access.some((type) => type === "administrator" || OTHER_SPELLING.has(type));

/** Each type once, as first written. */
export const distinct = (access: string[]): string[] =>
  access.filter((type, index) => access.findIndex((other) => canonical(other) === canonical(type)) === index);

/** The cluster's access in the program's order and spelling, so that a diff shows only what was granted or revoked. */
export function inDeclaredOrder(live: string[], declared: string[]): string[] {
  const held = live.map(canonical);
  return distinct([...declared.filter((type) => held.includes(canonical(type))), ...live]);
}

/** The types in `access` that `other` does not have. */
export function accessBeyond(access: string[], other: string[]): string[] {
  const held = other.map(canonical);
  return distinct(access).filter((type) => !held.includes(canonical(type)));
}

/** Whether going from `before` to `after` leaves an admin unable to do something that it could do. */
export function takesAccessAway(before: string[], after: string[]): boolean {
  const lost = accessBeyond(before, after);
  // `administrator` includes every type but the one that opens the support shell.
  return after.includes("administrator") ? lost.includes("supportAdmin") : lost.length > 0;
}

export const isIdpAdministrator = ({ authMethod, access }: Pick<Admin, "authMethod" | "access">): boolean =>
  authMethod === "Idp" && access.includes("administrator");
