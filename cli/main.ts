#!/usr/bin/env node
import { Command } from "commander";
import { ElementError } from "../provider/client/errors";
import { errorCode, FileError } from "../provider/util/files";
import { whyNodeIsTooOld } from "../provider/util/nodeVersion";
import { quote } from "../provider/util/quote";
import { didYouMean } from "../provider/util/suggest";
import { VERSION } from "../provider/util/version";
import { beforeDashes, PROGRAM_NAME, type Subcommand } from "./command";
import { UsageError } from "./errors";
import { cannotWriteOutput, print, printToStderr } from "./io/standardOutput";

/** A command's code is loaded when it is needed, because `review` must start its own command without delay. */
const COMMANDS = new Map<string, () => Promise<Subcommand>>([
  ["fingerprint", async () => (await import("./fingerprint.js")).fingerprint],
  ["doctor", async () => (await import("./doctor/command.js")).doctor],
  ["report", async () => (await import("./report/command.js")).reportCommand],
  ["review", async () => (await import("./review/command.js")).reviewCommand],
  ["import", async () => (await import("./import/command.js")).importCommand],
  ["install-plugin", async () => (await import("./installPlugin.js")).installPlugin],
  ["install-terraform", async () => (await import("./installTerraform.js")).installTerraform],
  ["simulate", async () => (await import("./simulate/command.js")).simulate],
]);

/** The help of the command that has this name, or else that of the whole program. */
async function helpOf(name?: string): Promise<string> {
  const commands = await Promise.all([...COMMANDS.values()].map((load) => load()));
  const commandNamed = (wanted?: string): Subcommand | undefined =>
    commands.find((command) => command.name() === wanted);
  const program = new Command(PROGRAM_NAME)
    .usage("<command> [flags]")
    .description("The exit code is 0 on success, 1 on a failure, and 2 for a wrong command or flag.")
    .version(VERSION, "--version", "Show the version.")
    .helpOption("-h, --help", "Show this text. After a command, show that command's flags.")
    .configureHelp({ subcommandTerm: (command) => commandNamed(command.name())?.synopsis ?? "help [command]" });
  for (const command of commands) program.addCommand(command);
  program.command("help [command]").summary("Show a command's flags.");
  return (commandNamed(name) ?? program).helpInformation().trimEnd();
}

/** A request for help or for the version wins wherever it stands, even over a wrong command or flag. */
async function main(argv: string[]): Promise<void> {
  const problem = whyNodeIsTooOld();
  if (problem !== undefined) throw new ElementError(problem);
  const [name, ...args] = argv;
  const load = COMMANDS.get(name ?? "");
  const own = beforeDashes(argv);
  if (name === "help") print(await helpOf(args[0]));
  else if (own.includes("--help") || own.includes("-h")) print(await helpOf(name));
  else if (own.includes("--version")) print(VERSION);
  else if (load) await (await load()).parseAsync(args, { from: "user" });
  else if (name === undefined || name.startsWith("-"))
    throw new UsageError(`Start with a command.\n\n${await helpOf()}`);
  else throw new UsageError(`There is no command ${quote(name)}. ${didYouMean(name, [...COMMANDS.keys()])}`);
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
