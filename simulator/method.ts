import * as z from "zod";
import type { Cluster } from "./cluster";
import { Refusal } from "./refusal";
import type { SimulatedAdmin } from "./types";

export interface Call {
  cluster: Cluster;
  caller: SimulatedAdmin[];
}

/** Who may call a method, besides an `administrator`. Whether `readers` is anyone is a quirk. */
export type Right = "anyone" | "readers" | "events" | "reporting" | "admins" | "administrator";

export interface Method {
  since: string;
  right: Right;
  parameters: string[];
  run(params: Record<string, unknown>, call: Call): object;
}

/** Declares an API method. Its parameters are checked before `run` sees them. */
export function method<Shape extends z.ZodRawShape>(
  since: string,
  right: Right,
  shape: Shape,
  run: (params: z.output<z.ZodObject<Shape>>, call: Call) => object,
): Method {
  const schema = z.object(shape);
  return {
    since,
    right,
    parameters: Object.keys(shape),
    run(params, call) {
      const parsed = schema.safeParse(params);
      if (parsed.success) return run(parsed.data, call);
      const name = String(parsed.error.issues[0]?.path[0]);
      throw params[name] === undefined
        ? new Refusal("xMissingParameter", `Missing parameter: ${name}`)
        : new Refusal("xInvalidParameter", `Invalid parameter: ${name}`);
    },
  };
}
