import type * as z from "zod";
import { ElementError } from "../../provider/client/errors";
import { runPulumi } from "../../provider/hosts/pulumi/runPulumi";
import { tryParseJson } from "../../provider/util/json";
import { quote } from "../../provider/util/quote";

const COMMANDS = { config: ["config", "--json"], state: ["stack", "export"] };

function describeFailure(error: unknown): string {
  const { code, stderr = "" } = error as { code?: unknown; stderr?: string };
  if (code === "ENOENT") return "the Pulumi CLI is not on the PATH.";
  // Standard output is never shown, because it may hold secrets.
  return `Pulumi says ${quote(stderr.trim().replace(/^error: /, ""))}.`;
}

/** Asks the Pulumi CLI for a stack's config or its state, with the secrets in plain text. */
export async function readFromStack<T>(stack: string, part: keyof typeof COMMANDS, schema: z.ZodType<T>): Promise<T> {
  const args = [...COMMANDS[part], "--show-secrets", `--stack=${stack}`];
  const failure = (reason: string): ElementError =>
    new ElementError(`Cannot read the ${part} of the stack ${quote(stack)}: ${reason}`);
  const stdout = await runPulumi(args).catch((error: unknown) => {
    throw failure(describeFailure(error));
  });
  const { data } = schema.safeParse(tryParseJson(stdout));
  if (data === undefined) throw failure(`\`pulumi ${COMMANDS[part].join(" ")}\` printed something else than ${part}.`);
  return data;
}
