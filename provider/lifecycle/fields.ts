import { z } from "zod";
import { didYouMean } from "../util/suggest";

// A message reads on from the property's name, and repeats no value that could be secret.

export const flag = (fallback: boolean): z.ZodDefault<z.ZodBoolean> =>
  z.boolean("must be true or false.").default(fallback);

export const words = z.string("must be text.").min(1, "must not be empty.");

/** Text of at most `limit` characters. It counts code points, the most lenient reading of Element's limits. */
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
