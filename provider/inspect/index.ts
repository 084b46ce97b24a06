// All that the command line takes from the provider.
export { ElementError } from "../client/errors";
export { decodeText } from "../util/encodings";
export { FileError, nameOfFile, readSmallFile, readTextFile } from "../util/files";
export { isJsonObject, tryParseJson } from "../util/json";
export { quote } from "../util/quote";
export { didYouMean } from "../util/suggest";
export { VERSION } from "../util/version";
export { callByHand } from "./byHand";
export { type CheckResult, diagnose } from "./doctor";
export { Inspector } from "./inspector";
export { type Adoptable, type Inventory, readInventory } from "./inventory";
export { Probe } from "./probe";
