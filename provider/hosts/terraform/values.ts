// Converts between JSON and Terraform's values, which travel as msgpack.
import { decode, type DecoderOptions, encode, ExtData } from "@msgpack/msgpack";
import { ElementError } from "../../client/errors";
import { isJsonObject, mapTexts, mapValues, type Props, UNKNOWN } from "../../util/json";
import { storableText } from "../../util/storableText";
import type { Value } from "./protocol";

export type Type =
  | "string"
  | "number"
  | "bool"
  | "dynamic"
  | ["list" | "set" | "map", Type]
  | ["tuple", Type[]]
  | ["object", Record<string, Type>];

/**
 * A resource's attributes in their wire form. The CLI demands its own values back exactly, so those are passed on in this
 * form and never made again from JSON.
 */
export type Row = Record<string, unknown>;

/** A value that only the apply will tell. */
export const NOT_YET_KNOWN = new ExtData(0, Uint8Array.of(0));

const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

const DECODING: DecoderOptions = {
  useBigInt64: true,
  keyDecoder: {
    canBeCached: () => true,
    decode: (bytes, start, length) => Buffer.from(bytes.subarray(start, start + length)).toString(),
  },
};

/** Replaces each text in `value` with the text that its bytes in `raw` spell. `raw` is the same message with undecoded texts. */
function withExactTexts(value: unknown, raw: unknown): unknown {
  if (typeof value === "string") return Buffer.from(raw as Uint8Array).toString();
  if (Array.isArray(value)) return value.map((item, index) => withExactTexts(item, (raw as unknown[])[index]));
  if (!isJsonObject(value) || value instanceof ExtData || value instanceof Uint8Array) return value;
  return mapValues(value, (item, key) => withExactTexts(item, (raw as Props)[key]));
}

/** The library drops the byte-order mark from the start of a long text, and the CLI demands it back. */
function decodeExactly(bytes: Uint8Array): unknown {
  const value = decode(bytes, DECODING);
  if (!Buffer.from(bytes).includes(BYTE_ORDER_MARK)) return value;
  return withExactTexts(value, decode(bytes, { ...DECODING, rawStrings: true }));
}

/** A row that is null stands for a resource that does not exist. */
export function unpack({ msgpack }: Value = {}): Row | undefined {
  try {
    return msgpack?.length ? ((decodeExactly(msgpack) as Row | null) ?? undefined) : undefined;
  } catch (error) {
    if (!String(error).includes("__proto__")) throw error;
    throw new ElementError('An object has the key "__proto__", which the provider cannot read. Choose another key.');
  }
}

export const pack = (row: Row | undefined): Value => ({
  msgpack: encode(row ?? null, { useBigInt64: true, maxDepth: Infinity }),
});

function memberType(type: Exclude<Type, string>, key: string | number): Type {
  if (type[0] === "tuple") return type[1][Number(key)] ?? "dynamic";
  return type[0] === "object" ? (type[1][key] ?? "dynamic") : type[1];
}

export function fromWire(value: unknown, type: Type, readNumber: (value: unknown) => number = Number): unknown {
  if (value == null) return null;
  if (value instanceof ExtData) return UNKNOWN;
  if (type === "dynamic") {
    const [realType, realValue] = value as [Uint8Array, unknown];
    return fromWire(realValue, JSON.parse(Buffer.from(realType).toString()) as Type, readNumber);
  }
  if (typeof type === "string") return type === "number" ? readNumber(value) : value;
  if (Array.isArray(value)) return value.map((item, index) => fromWire(item, memberType(type, index), readNumber));
  return mapValues(value as Props, (item, key) => fromWire(item, memberType(type, key), readNumber));
}

/** The CLI turns all text into Unicode's composed form, NFC. */
export const composed = (value: unknown): unknown => mapTexts(value, (text) => storableText(text).normalize());

function inferType(value: unknown): Type {
  if (Array.isArray(value)) return ["tuple", value.map(inferType)];
  if (isJsonObject(value)) return ["object", mapValues(value, inferType)];
  if (value == null) return "dynamic";
  if (typeof value === "boolean") return "bool";
  return typeof value === "number" ? "number" : "string";
}

function write(value: unknown, type: Type): unknown {
  if (value == null) return null;
  if (type === "dynamic") return [Buffer.from(JSON.stringify(inferType(value))), write(value, inferType(value))];
  // The CLI's numbers have more bits than a float, so only the text of a fraction equals the same fraction in HCL.
  if (typeof value === "number") return Number.isSafeInteger(value) ? value : String(value);
  if (typeof type === "string") return value;
  if (Array.isArray(value)) return value.map((item, index) => write(item, memberType(type, index)));
  return mapValues(value as Props, (item, key) => write(item, memberType(type, key)));
}

export const toWire = (value: unknown, type: Type): unknown => write(composed(value), type);
