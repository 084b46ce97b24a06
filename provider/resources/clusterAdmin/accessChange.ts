// Element takes an account's access as a whole list. A plan shows single types as gained or lost, so an update changes
// those types in the list that the cluster has, and leaves the others as they are there.
import { accessBeyond, inDeclaredOrder } from "../../cluster/admins/access";
import type { State } from "./fields";

export interface AccessChange {
  gained: string[];
  lost: string[];
}

/** The types that going from this state to the declared access changes. That includes those which a failed write left in doubt. */
export function accessChange({ access, unconfirmedAccess = [] }: State, declared: string[]): AccessChange {
  return { gained: accessBeyond(declared, access), lost: accessBeyond([...access, ...unconfirmedAccess], declared) };
}

export const applyChange = (live: string[], { gained, lost }: AccessChange, declared: string[]): string[] =>
  inDeclaredOrder([...accessBeyond(live, lost), ...gained], declared);

/**
 * What state says of the access while a change is unconfirmed. The changed types count as absent, so that a later plan shows
 * each that it grants, and as in doubt, so that it takes away each that the program does not declare.
 */
export function whileUnconfirmed(
  state: State,
  { gained, lost }: AccessChange,
): Pick<State, "access" | "unconfirmedAccess"> {
  const inDoubt = [...gained, ...lost];
  return { access: accessBeyond(state.access, lost), unconfirmedAccess: inDoubt.length > 0 ? inDoubt : undefined };
}
