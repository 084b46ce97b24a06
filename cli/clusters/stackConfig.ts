import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as z from "zod";
import { ElementError } from "../../provider/client/errors";
import { tryParseJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";

const PREFIX = "element:";

const configSchema = z.record(
  z.string(),
  z.object({ value: z.string().optional(), objectValue: z.unknown().optional() }),
);

function describeFailure(error: unknown): string {
  const { code, stderr = "" } = error as { code?: unknown; stderr?: string };
  if (code === "ENOENT") return "the Pulumi CLI is not on the PATH.";
  // Standard output is never shown, because it may hold secrets.
  return `Pulumi says ${quote(stderr.trim().replace(/^error: /, ""))}.`;
}

/** A stack's `element:*` config with its secrets, by the names of the settings. */
export async function readStackConfig(stack: string): Promise<Record<string, unknown>> {
  const args = ["config", "--json", "--show-secrets", "--non-interactive", `--stack=${stack}`];
  const options = { env: { ...process.env, PULUMI_SKIP_UPDATE_CHECK: "true" }, maxBuffer: 100_000_000 };
  const failure = (reason: string): ElementError =>
    new ElementError(`Cannot read the config of the stack ${quote(stack)}: ${reason}`);
  const { stdout } = await promisify(execFile)("pulumi", args, options).catch((error: unknown) => {
    throw failure(describeFailure(error));
  });
  const config = configSchema.safeParse(tryParseJson(stdout)).data;
  if (!config) throw failure("`pulumi config --json` printed something else than config.");
  const own = Object.entries(config).filter(([key]) => key.startsWith(PREFIX));
  return Object.fromEntries(
    own.map(([key, { value, objectValue }]) => [key.slice(PREFIX.length), objectValue ?? value]),
  );
}
