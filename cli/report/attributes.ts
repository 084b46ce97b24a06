// The end date, and the attributes that --attribute names. Any other may be secret.
import { storable } from "../../provider/cluster/admins/attributes";
import { endDateIn } from "../../provider/resources/clusterAdmin/endDate";
import type { Props } from "../../provider/util/json";
import { instantOf } from "../../provider/util/time";
import type { DifferingAccount } from "./model";
import { displayName } from "./words";

export const wantedAttributes = (attributes: Props, keys: string[] | undefined): Props | undefined =>
  keys && storable(Object.fromEntries(Object.entries(attributes).filter(([key]) => keys.includes(key))));

export function expiryIn(attributes: Props): string | undefined {
  const endDate = endDateIn(attributes);
  return endDate && new Date(instantOf(endDate)).toISOString();
}

/** A removed account comes from the earlier report, which may have been asked for no attributes. */
export function describeAttribute({ attributes }: DifferingAccount, key: string, display = displayName): string {
  if (!attributes) return "not known";
  if (!Object.hasOwn(attributes, key)) return "not set";
  const value = attributes[key];
  return display(typeof value === "string" ? value : JSON.stringify(value));
}
