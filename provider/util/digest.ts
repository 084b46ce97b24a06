import { createHash } from "node:crypto";

/** A short stand-in for text that must be compared later, but not stored as it is. */
export const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 16);
