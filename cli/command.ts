import { Command, Option, type ParseOptionsResult } from "commander";
import { UsageError } from "./errors";

export const PROGRAM_NAME = "pulumi-netapp-element";

/** A single dash means standard input, and PEM text starts with dashes too. */
const looksLikeFlag = (arg = ""): boolean => /^-./s.test(arg) && !arg.startsWith("-----BEGIN");

/** A command of the program. */
export class Subcommand extends Command {
  constructor(name: string, summary: string, notes = "") {
    super(name);
    this.summary(summary).description(`${summary}\n\n${notes}`.trim());
    this.addOption(new Option("-p, --password [password]").hideHelp()).on("option:password", () => {
      throw new UsageError(
        "A password in a flag would show in the process list. Set ELEMENTSW_PASSWORD, or type it when the command asks for it.",
      );
    });
  }

  addOptions(options: Option[]): this {
    for (const option of options) this.addOption(option);
    return this;
  }

  /**
   * Commander takes the next flag for a missing value. So `--user $EMPTY --expect-no-changes` would check nothing, and
   * `--out --help` would write a file.
   */
  override parseOptions(args: string[]): ParseOptionsResult {
    const own = args.includes("--") ? args.slice(0, args.indexOf("--") + 1) : args;
    if (own.includes("--help") || own.includes("-h")) this.help();
    const takesValue = (arg: string): boolean => this.options.some(({ long, required }) => required && long === arg);
    const flag = own.find((arg, index) => takesValue(arg) && looksLikeFlag(own[index + 1]));
    if (flag) throw new UsageError(`${flag} needs a value. Write one that starts with a dash as ${flag}=<value>.`);
    return super.parseOptions(args);
  }
}

/** The flag that chooses one of a command's formats. The first of them is the default. */
export function formatFlag(formats: object, description: string): Option {
  const names = Object.keys(formats);
  return new Option("--format <format>", description).choices(names).default(names[0]);
}

/** Gathers the values of a flag that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
