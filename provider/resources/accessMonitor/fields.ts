import * as z from "zod";
import type { LoggedEffect } from "../../cluster/change";
import type { CheckContext } from "../../schema/context";
import { usernameList } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
import { sameSet, UNKNOWN } from "../../util/json";
import { DAY_MS, TIME_FORM } from "../../util/time";
import { splitNameProblem } from "../splitNames";
import type { Bookmark } from "./bookmark";
import { isReviewedUntil, positionIn, timeIn } from "./positions";

export const inputs = z.object({
  reviewedUntil: z
    .string(TIME_FORM)
    .refine(isReviewedUntil, TIME_FORM)
    .meta({
      description:
        "Changes up to this time are accounted for. It is an ISO 8601 time, or a date for midnight UTC, and at most a day ahead unless the monitor has advised it.",
      same: (a: string, b: string) => timeIn(a) === timeIn(b),
    }),
  trustedUsers: usernameList.default([]).meta({
    description:
      "The accounts whose changes are expected. So is the provider's own account, unless that is the primary admin.",
    same: sameSet,
  }),
  allowGaps: z.boolean().default(false).meta({
    description:
      "Whether to only warn of events that left the log before the monitor saw them. Otherwise they are drift.",
  }),
});

export const outputs = z.object({
  changes: z.array(z.string()).meta({
    description: "The changes that refreshes have found and nobody has reviewed, oldest first. Each is one sentence.",
    finding: true,
    outlastsUpdate: true,
  }),
});

export const privateData = z.object({
  /** The event behind each of `changes`. A `reviewedUntil` from `time` on accounts for it. */
  events: z.array(
    z.object({
      key: z.string(),
      time: z.number(),
      user: z.string().optional(),
      /** The primary admin's name, if that is both its author and the provider's login. */
      sharedLogin: z.string().optional(),
      /** What it means for access. */
      effects: z.custom<LoggedEffect[]>(),
      /** Set for a gap: the review time of the newest event that the same read saw. */
      lookedUntil: z.number().optional(),
      /** Its position in the log. For a gap, that of the newest event. */
      position: z.number(),
      /** For a gap and for what came after it: the position of the oldest event that was left. */
      gapEnd: z.number().optional(),
    }),
  ),
  /** The newest event that the monitor has seen. Without it, the monitor goes by the time of its last read. */
  bookmark: z.custom<Bookmark>().optional(),
  /** Up to this event, the provider's changes are accounted for even if it has logged in as the primary admin. */
  primaryTrustedUntil: z.custom<Bookmark>().optional(),
});

export type Inputs = z.output<typeof inputs>;
export type State = Inputs & z.output<typeof outputs> & z.output<typeof privateData>;

/** A value with a position is the monitor's advice, which follows the cluster's clock however fast that is. */
const isTooFarAhead = (reviewedUntil: string): boolean =>
  timeIn(reviewedUntil) > Date.now() + DAY_MS && positionIn(reviewedUntil) === undefined;

export function check(
  { reviewedUntil = UNKNOWN, trustedUsers }: Draft<Inputs>,
  { olds, importing, fail, wording }: CheckContext<Inputs>,
): void {
  // A value that has been applied accounts for no later change, however far ahead it is.
  const isNew = olds ? reviewedUntil !== olds.reviewedUntil : !importing;
  if (isNew && reviewedUntil !== UNKNOWN && isTooFarAhead(reviewedUntil)) {
    fail(
      "reviewedUntil",
      "is more than a day ahead, and would hide changes that nobody has seen. Write the time up to which you have reviewed, or copy the whole value from the monitor's warning.",
    );
  }
  const problem = splitNameProblem(trustedUsers, olds?.trustedUsers, wording);
  if (problem !== undefined) fail("trustedUsers", problem);
}
