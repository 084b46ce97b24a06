#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ElementError } from "../provider/client/errors";
import { didYouMean } from "../provider/util/suggest";
import { type Command, type Flags, print, tell, UsageError } from "./command";
import { fingerprint } from "./fingerprint";
import { importCommand } from "./import";
import { simulate } from "./simulate";

const NAME = "pulumi-netapp-element";
const COMMANDS = new Map(Object.entries({ fingerprint, import: importCommand, simulate }));

const table = (rows: string[][]): string =>
  rows.map(([left = "", right = ""]) => `  ${left.padEnd(30)}${right}`).join("\n");

function help(command: Command | undefined): string {
  if (!command) {
    const commands = table([...COMMANDS.values()].map(({ usage, summary }) => [usage, summary]));
    const flags = table([
      ["--help", "Show this, or a command's flags."],
      ["--version", "Show the version."],
    ]);
    return `Usage: ${NAME} <command> [flags]\n\n${commands}\n\n${flags}\n\nExit codes: 0 done, 1 failed, 2 called wrongly.`;
  }
  const flags = Object.entries(command.flags).map(([name, flag]) => [`--${name} ${flag.value ?? ""}`, flag.help]);
  const parts = [`Usage: ${NAME} ${command.usage} [flags]`, command.summary, table(flags), command.notes];
  return parts.filter(Boolean).join("\n\n");
}

function version(): string {
  return (JSON.parse(readFileSync(join(__dirname, "../../package.json"), "utf8")) as { version: string }).version;
}

// PEM text starts with dashes, which `parseArgs` takes for the next flag unless an equals sign joins the two.
function joinPemText(args: string[]): string[] {
  const isPem = (arg = ""): boolean => arg.startsWith("-----BEGIN");
  return args.flatMap((arg, i) => (isPem(arg) ? [] : isPem(args[i + 1]) ? `${arg}=${args[i + 1] ?? ""}` : arg));
}

function parse(command: Command, args: string[]): [Flags, string[]] {
  if (args.some((arg) => /^(--password|-p)(=|$)/.test(arg))) {
    throw new UsageError(
      "A password in a flag would show in the process list. Set ELEMENTSW_PASSWORD, or be prompted.",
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
  else if (argv.includes("--version")) print(version());
  else if (command) await command.run(...parse(command, args));
  else if (name === undefined || name.startsWith("-"))
    throw new UsageError(`Start with a command.\n\n${help(undefined)}`);
  else throw new UsageError(`There is no command "${name}". ${didYouMean(name, [...COMMANDS.keys()])}`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  if (!(error instanceof UsageError || error instanceof ElementError)) throw error;
  tell(`error: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
