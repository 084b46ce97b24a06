#!/usr/bin/env node
import { parseArgs } from "node:util";
import { ElementError } from "../provider/client/errors";
import { FileError } from "../provider/util/files";
import { quote } from "../provider/util/quote";
import { didYouMean } from "../provider/util/suggest";
import { VERSION } from "../provider/util/version";
import { type Command, type Flags, print, printToStderr, UsageError } from "./command";
import { doctor } from "./doctor/command";
import { fingerprint } from "./fingerprint";
import { importCommand } from "./import/command";
import { installPlugin } from "./installPlugin";
import { installTerraform } from "./installTerraform";
import { cannotWriteOutput, codeOf } from "./io/standardOutput";
import { reportCommand } from "./report/command";
import { simulate } from "./simulate/command";

const NAME = "pulumi-netapp-element";
const COMMANDS = new Map(
  Object.entries({
    fingerprint,
    doctor,
    report: reportCommand,
    import: importCommand,
    "install-plugin": installPlugin,
    "install-terraform": installTerraform,
    simulate,
  }),
);

const table = (rows: string[][]): string =>
  rows.map(([left = "", right = ""]) => `  ${left.padEnd(30)}${right}`).join("\n");

function help(command: Command | undefined): string {
  if (!command) {
    const commands = table([...COMMANDS.values()].map(({ usage, summary }) => [usage, summary]));
    const flags = table([
      ["--help", "Show this text. After a command, show that command's flags."],
      ["--version", "Show the version."],
    ]);
    return `Usage: ${NAME} <command> [flags]\n\n${commands}\n\n${flags}\n\nThe exit code is 0 on success, 1 on a failure, and 2 for a wrong command or flag.`;
  }
  const flags = Object.entries(command.flags).map(([name, flag]) => [`--${name} ${flag.value ?? ""}`, flag.help]);
  const parts = [`Usage: ${NAME} ${command.usage} [flags]`, command.summary, table(flags), command.notes];
  return parts.filter(Boolean).join("\n\n");
}

// PEM text starts with dashes, which `parseArgs` takes for the next flag unless an equals sign joins the two.
function joinPemText(args: string[]): string[] {
  const isPem = (arg = ""): boolean => arg.startsWith("-----BEGIN");
  return args.flatMap((arg, i) => (isPem(arg) ? [] : isPem(args[i + 1]) ? `${arg}=${args[i + 1] ?? ""}` : arg));
}

function parse(command: Command, args: string[]): [Flags, string[]] {
  if (args.some((arg) => /^(--password|-p)(=|$)/.test(arg))) {
    throw new UsageError(
      "A password in a flag would show in the process list. Set ELEMENTSW_PASSWORD, or type it when the command asks for it.",
    );
  }
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([name, { value }]) => [name, { type: value ? "string" : "boolean" } as const]),
  );
  try {
    const { values, positionals } = parseArgs({ args: joinPemText(args), options, allowPositionals: true });
    if (positionals.length <= command.maxArguments) return [values, positionals];
  } catch (error) {
    throw new UsageError(`${(error as Error).message.replace(/\.\s.*|\.$/s, "")}.`);
  }
  throw new UsageError(`Too many arguments. Usage: ${NAME} ${command.usage} [flags].`);
}

async function main(argv: string[]): Promise<void> {
  const [name, ...args] = argv;
  const command = COMMANDS.get(name ?? "");
  if (argv.includes("--help") || argv.includes("-h") || name === "help") print(help(command));
  else if (argv.includes("--version")) print(VERSION);
  else if (command) await command.run(...parse(command, args));
  else if (name === undefined || name.startsWith("-"))
    throw new UsageError(`Start with a command.\n\n${help(undefined)}`);
  else throw new UsageError(`There is no command ${quote(name)}. ${didYouMean(name, [...COMMANDS.keys()])}`);
}

function fail(error: unknown): void {
  if (!(error instanceof UsageError || error instanceof ElementError || error instanceof FileError)) throw error;
  printToStderr(`error: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

// A reader such as `head` may stop early, and that is no failure of the command.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") fail(cannotWriteOutput(error));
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
