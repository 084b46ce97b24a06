// Some texts that a cluster may hold mean something to an engine, and are stored in brackets. Every host's state and the
// report have that form, so this file belongs to no one host.
import { UNKNOWN } from "./json";

/** The key that marks each of Pulumi's special values. */
export const SIGNATURE_KEY = "4dabf18193072939515e22adb298388d";

/** The texts that Pulumi takes for an unknown value. The first stands for one of any type. */
export const UNKNOWN_MARKERS = [
  "04da6b54-80e4-46f7-96ec-b56ff0331ba9",
  "1c4a061d-8072-4f0a-a4cb-0ff528b18fe7",
  "3eeb2bf0-c639-47a8-9e75-3b44932eb421",
  "6a19a0b0-7e62-4c92-b797-7f8e31da9cc2",
  "dd056dcd-154b-4c76-9bd3-c8f88648b5ff",
  "030794c1-ac77-496b-92df-f27374a8bd58",
  "e48ece36-62e2-4504-bad9-02848725956a",
] as const;

const RESERVED = new Set<string>([UNKNOWN, ...UNKNOWN_MARKERS]);

/** A cluster's text as state can hold it. The engine refuses half a surrogate pair, and acts on its own markers. */
export const storableText = (text: string): string =>
  RESERVED.has(text) ? `[${text}]` : text.replace(/\p{Surrogate}/gu, "\uFFFD");

/** Pulumi drops or acts on two keys. It also crashes when it displays a path whose key ends in a backslash. */
const isUnsafeKey = (key: string): boolean => key === "__proto__" || key === SIGNATURE_KEY || key.endsWith("\\");

/** A key that would not survive the trip through state is put in brackets, so that it still shows as drift. */
export const storableKey = (key: string): string => storableText(isUnsafeKey(key) ? `[${key}]` : key);
