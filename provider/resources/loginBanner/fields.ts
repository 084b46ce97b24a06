import * as z from "zod";
import type { CheckContext } from "../../schema/context";
import { boolean, limited } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
import { sameLines, withUnixLineEnds } from "../../util/lineEnds";

const LIMIT = 4096;

export const inputs = z.object({
  banner: limited(z.string().transform(withUnixLineEnds), LIMIT).meta({
    description: "The text, of up to 4,096 characters. Line ends never count as a change.",
    same: sameLines,
    minor: true,
  }),
  enabled: boolean.default(true).meta({ description: "Whether the login page shows the banner.", minor: true }),
});

export const privateData = z.object({
  /** While the outcome of its create is unknown: the banner that the cluster had before, which may be another resource's secret. */
  replaced: z
    .object({ banner: z.string(), enabled: z.boolean() })
    .optional()
    .meta({ finding: true, secret: true, derivedFrom: "banner" }),
});

export type Inputs = z.output<typeof inputs>;
export type State = Inputs & z.output<typeof privateData>;

export function check(
  { banner = "", enabled }: Draft<Inputs>,
  { olds, importing, fail, warn, wording }: CheckContext<Inputs>,
): void {
  const bytes = Buffer.byteLength(banner);
  if (bytes > LIMIT) {
    warn(`banner takes ${bytes} bytes. A cluster that counts its limit of ${LIMIT} in bytes will refuse it.`);
  }
  // A cluster may already show an empty banner. That is accepted, but the provider never writes one.
  const isWritten = olds ? !sameLines(olds.banner ?? "", banner) || olds.enabled !== enabled : !importing;
  if (isWritten && enabled === true && banner.trim() === "") {
    fail(
      "banner",
      `is empty, so the login page would show no text. Give it a text, or set ${wording.assign("enabled", "false")}.`,
    );
  }
}
