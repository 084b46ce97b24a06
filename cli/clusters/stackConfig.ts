import * as z from "zod";
import { readFromStack } from "./pulumiCli";

const PREFIX = "element:";

const configSchema = z.record(
  z.string(),
  z.object({ value: z.string().optional(), objectValue: z.unknown().optional() }),
);

/** A stack's `element:*` config with its secrets, by the names of the settings. */
export async function readStackConfig(stack: string): Promise<Record<string, unknown>> {
  const config = await readFromStack(stack, "config", configSchema);
  const own = Object.entries(config).filter(([key]) => key.startsWith(PREFIX));
  return Object.fromEntries(
    own.map(([key, { value, objectValue }]) => [key.slice(PREFIX.length), objectValue ?? value]),
  );
}
