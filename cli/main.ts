#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { ElementError } from "../provider/client/errors";
import { errorCode, FileError } from "../provider/util/files";
import { whyNodeIsTooOld } from "../provider/util/nodeVersion";
import { escapeInvisible } from "../provider/util/quote";
import { VERSION } from "../provider/util/version";
import { PROGRAM_NAME, type Subcommand } from "./command";
import { UsageError } from "./errors";
import { cannotWriteOutput, printToStderr, writeToStandardOutput } from "./io/standardOutput";

/** A command's code is loaded when it is needed, because `review` must start its own command without delay. */
const COMMANDS = new Map<string, () => Promise<Subcommand>>([
  ["fingerprint", async () => (await import("./fingerprint.js")).fingerprint],
  ["doctor", async () => (await import("./doctor/command.js")).doctor],
  ["report", async () => (await import("./report/command.js")).reportCommand],
  ["review", async () => (await import("./review/command.js")).reviewCommand],
  ["job", async () => (await import("./job/command.js")).jobCommand],
  ["import", async () => (await import("./import/command.js")).importCommand],
  ["install-plugin", async () => (await import("./installPlugin.js")).installPlugin],
  ["install-terraform", async () => (await import("./installTerraform.js")).installTerraform],
  ["simulate", async () => (await import("./simulate/command.js")).simulate],
]);

/** Commander's messages repeat what was typed, and a value there may be a password. */
const withoutValues = (message: string): string =>
  message
    .replace(/(?<=^error: unknown option ')(--[^=]*=|-[^-]).+(?=')/su, "$1…")
    .replace(/ argument '.*' is invalid/s, " has an invalid argument");

async function main(argv: string[]): Promise<void> {
  const problem = whyNodeIsTooOld();
  if (problem !== undefined) throw new ElementError(problem);
  const program = new Command(PROGRAM_NAME)
    .description("The exit code is 0 on success, 1 on a failure, and 2 for a wrong command or flag.")
    .version(VERSION, "--version", "Show the version.")
    .helpOption("-h, --help", "Show this text.")
    .helpCommand("help [command]", "Show a command's flags.")
    .showHelpAfterError("Add --help to see the usage.")
    .configureOutput({
      writeOut: writeToStandardOutput,
      outputError: (message) => {
        printToStderr(escapeInvisible(withoutValues(message).trim().replaceAll("\n", " ")));
      },
    })
    .exitOverride();
  const named = COMMANDS.get(argv[0] ?? "");
  for (const load of named ? [named] : COMMANDS.values()) {
    program.addCommand((await load()).copyInheritedSettings(program));
  }
  try {
    await program.parseAsync(argv, { from: "user" });
  } catch (error) {
    // Commander has printed the help, the version or its own message.
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  }
}

function fail(error: unknown): void {
  if (!(error instanceof UsageError || error instanceof ElementError || error instanceof FileError)) throw error;
  printToStderr(`error: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

// A reader such as `head` may stop early, and that is no failure of the command.
process.stdout.on("error", (error) => {
  if (errorCode(error) !== "EPIPE") fail(cannotWriteOutput(error));
});
// A message that cannot be written leaves nowhere to say so, and the exit code still tells the outcome.
process.stderr.on("error", () => undefined);

// Node exits with 0 when it has nothing left to wait for, even if the command has not finished.
function failUnfinished(): void {
  fail(new ElementError("The command stopped before it had finished. Run it again, and please report this."));
}
process.once("beforeExit", failUnfinished);

void main(process.argv.slice(2))
  .finally(() => process.off("beforeExit", failUnfinished))
  .catch(fail);
