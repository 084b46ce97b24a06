// The CLI's values. They are held as a state file has them: plain JSON, except that a `dynamic` one is `{ value, type }`.
import { isDeepStrictEqual } from "node:util";
import { ExtData } from "@msgpack/msgpack";
import { pack, unpack } from "../../../provider/hosts/terraform/values";
import { mapValues } from "../../../provider/util/json";

export const UNKNOWN = Symbol("known after apply");

export const isSame = isDeepStrictEqual;

function mapMembers(value, [kind, members], change) {
  const changeMember = (item, key) => change(item, kind === "tuple" || kind === "object" ? members[key] : members);
  return Array.isArray(value) ? value.map(changeMember) : mapValues(value, changeMember);
}

function toWire(value, type) {
  if (value === null) return null;
  if (value === UNKNOWN) return new ExtData(0, Uint8Array.of(0));
  if (type === "dynamic") return [Buffer.from(JSON.stringify(value.type)), toWire(value.value, value.type)];
  if (type === "number") return Number.isSafeInteger(value) ? value : String(value);
  return typeof type === "string" ? value : mapMembers(value, type, toWire);
}

function fromWire(value, type) {
  if (value === undefined) throw new Error("The provider has left out an attribute.");
  if (value === null) return null;
  if (value instanceof ExtData) return UNKNOWN;
  if (type === "dynamic") {
    const realType = JSON.parse(Buffer.from(value[0]).toString());
    return { value: fromWire(value[1], realType), type: realType };
  }
  if (type === "string") return value.normalize();
  if (type === "number") return Number(value);
  if (type === "bool") return value;
  const members = mapMembers(value, type, fromWire);
  return type[0] === "set" ? [...new Set(members)].sort() : members;
}

function inferType(value) {
  if (value === null) return "dynamic";
  if (Array.isArray(value)) return ["tuple", value.map(inferType)];
  if (typeof value === "object") return ["object", mapValues(value, inferType)];
  return typeof value === "boolean" ? "bool" : typeof value;
}

/** A configuration's JSON as a value of this type. */
export function fromJson(json, type) {
  const value = type === "dynamic" && json !== null ? { value: json, type: inferType(json) } : json;
  return fromWire(toWire(value, type), type);
}

const rowType = (schema) => ["object", mapValues(schema, ({ type }) => type)];

/** A row is a block's values by the names of its attributes, or null where there is no object. */
export const encodeRow = (row, schema) => pack(toWire(row, rowType(schema)));
export const decodeRow = (message, schema) => fromWire(unpack(message) ?? null, rowType(schema));
