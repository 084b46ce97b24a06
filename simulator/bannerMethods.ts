import * as z from "zod";
import { type Method, method } from "./method";
import type { Quirks } from "./quirks";
import { Refusal } from "./refusal";

const MEASURE: Record<Quirks["bannerUnit"], (text: string) => number> = {
  codePoints: (text) => Array.from(text).length,
  utf16: (text) => text.length,
  bytes: (text) => Buffer.byteLength(text),
};

const STORE: Record<Quirks["bannerLineEnds"], (text: string) => string> = {
  kept: (text) => text,
  crlf: (text) => text.replace(/\r?\n/g, "\r\n"),
  trimmed: (text) => text.replace(/\r?\n$/, ""),
};

export const bannerMethods: Record<string, Method> = {
  GetLoginBanner: method("10.0", "readers", {}, (_, { cluster }) => ({ loginBanner: cluster.banner })),

  SetLoginBanner: method(
    "10.0",
    "administrator",
    { banner: z.string().optional(), enabled: z.boolean().optional() },
    ({ banner, enabled }, { cluster }) => {
      if (MEASURE[cluster.quirks.bannerUnit](banner ?? "") > 4096) {
        throw new Refusal("xExceededLimit", "banner exceeds 4096 characters.");
      }
      cluster.banner = {
        banner: banner === undefined ? cluster.banner.banner : STORE[cluster.quirks.bannerLineEnds](banner),
        enabled: enabled ?? cluster.banner.enabled,
      };
      return { loginBanner: cluster.banner };
    },
  ),
};
