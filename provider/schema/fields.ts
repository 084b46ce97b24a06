// Rules that the fields of several resources share. A rule's message follows the property's name, and never repeats a
// value that could be secret.
import * as z from "zod";
import "../client/fieldMeta";
import { didYouMean } from "../util/suggest";

export const boolean = z.boolean("must be true or false.");

export const nonEmptyText = z.string().min(1, "must not be empty.");

export const ROUNDED_INTEGER =
  "holds an integer beyond 2^53, whose last digits would be lost. Write it as text, in quotes.";

const USERNAMES = 'must be a list of usernames, such as ["backup"].';

export const usernameList = z.array(
  z.string({ error: (issue) => (typeof issue.input === "object" ? USERNAMES : undefined) }).min(1, USERNAMES),
  USERNAMES,
);

/** Text of at most `limit` characters. It counts code points, which is the most lenient reading of Element's limits. */
export function limited(text: z.ZodType<string, string>, limit: number): z.ZodType<string, string> {
  const length = (value: unknown): number => Array.from(String(value)).length;
  return text.refine((value) => length(value) <= limit, {
    error: ({ input }) => `has ${length(input)} characters. Shorten it to Element's limit of ${limit}.`,
  });
}

/** One of `options`. The first is the default. */
export function choice<const Options extends readonly [string, ...string[]]>(
  options: Options,
): z.ZodDefault<z.ZodType<Options[number]>> {
  const error = ({ input }: { input?: unknown }): string =>
    `is not a known value. ${didYouMean(String(input), options)}`;
  const schema: z.ZodType<string> = z.enum(options, { error });
  return schema.default(options[0]);
}
