// All that the command line takes from the provider.
export { ElementError } from "../client/errors";
export { decodeText } from "../util/encodings";
export { FileError, nameOfFile, readSmallFile, readTextFile } from "../util/files";
export { isJsonObject, tryParseJson } from "../util/json";
export { escapeUnits, quote, quoteAll } from "../util/quote";
export { didYouMean } from "../util/suggest";
export { instantOf, isDateOrTime, TIME_FORM } from "../util/time";
export { VERSION } from "../util/version";
export { callByHand } from "./byHand";
export { type CheckResult, diagnose } from "./doctor";
export { LdapUserCheck } from "./doctor/ldapUser";
export { Inspector, type Voice } from "./inspector";
export { type Adoptable, type Inventory, readInventory } from "./inventory";
export type { Place } from "./place";
export { Probe } from "./probe";
export * from "./report";
export { type Route, routeOf } from "./route";
export { sideBySide } from "./sideBySide";
