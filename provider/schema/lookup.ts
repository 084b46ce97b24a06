import type * as z from "zod";
import type { ElementClient } from "../client/client";
import { ElementError } from "../client/errors";
import type { ClusterPool } from "../cluster/pool";
import { TARGET } from "../cluster/settings/sources";
import { omit, type Props } from "../util/json";
import { unknownKey } from "../util/suggest";
import { validate } from "./validate";

/** A function that reads a cluster and manages nothing. */
export interface Lookup<Args = Props, Result = Props> {
  name: string;
  description: string;
  args: z.ZodObject & z.ZodType<Args>;
  result: z.ZodObject & z.ZodType<Result>;
  run(client: ElementClient, args: Args): Promise<Result>;
}

/** Checks a lookup's arguments, and runs it on the cluster that they pick. */
export async function runLookup<Args, Result>(
  lookup: Lookup<Args, Result>,
  clusters: ClusterPool,
  args: object,
): Promise<Result> {
  // A misspelt `cluster` would otherwise read the default cluster without a word.
  const known = [...Object.keys(lookup.args.shape), ...TARGET];
  const stray = Object.keys(args).find((key) => !known.includes(key));
  if (stray !== undefined) throw new ElementError(unknownKey(stray, (args as Props)[stray], "an argument", known));

  const { inputs, failures } = validate(lookup.args, {}, omit({ ...args }, TARGET), clusters.sources.wording);
  if (failures.length > 0) throw new ElementError(failures.map(({ reason }) => reason).join(" "));
  return lookup.run(clusters.client(args), inputs as Args);
}
