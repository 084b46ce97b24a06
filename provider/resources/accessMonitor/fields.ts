import * as z from "zod";
import type { Described } from "../../cluster/change";
import { usernameList } from "../../schema/fields";
import { sameSet } from "../../util/json";
import { instantOf, isDateOrTime, TIME_FORM } from "../../util/time";

const DAY_MS = 86_400_000;

export const inputs = z.object({
  reviewedUntil: z
    .string(TIME_FORM)
    .refine(isDateOrTime, { error: TIME_FORM, abort: true })
    .refine(
      (text) => instantOf(text) <= Date.now() + DAY_MS,
      "is more than a day ahead, and would hide changes that nobody has seen. Write the time up to which you have reviewed.",
    )
    .meta({
      description:
        "Changes up to this time are accounted for. It is an ISO 8601 time, or a date for midnight UTC, and at most a day ahead.",
      same: (a: string, b: string) => instantOf(a) === instantOf(b),
    }),
  trustedUsers: usernameList.default([]).meta({
    description: "The accounts whose changes are expected. The provider's own account always is.",
    same: sameSet,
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
  /** The event behind each of `changes`. If the log gave no time, `time` is the latest that it can have been. */
  events: z.array(
    z.object({
      key: z.string(),
      time: z.number(),
      user: z.string().optional(),
      /** What it means for access. Versions up to 0.3.0 did not store it. */
      described: z.custom<Described[]>().optional(),
    }),
  ),
});

export type Inputs = z.output<typeof inputs>;
export type State = Inputs & z.output<typeof outputs> & z.output<typeof privateData>;
