// The protocol does not say which command the user ran, so the provider reads that from the CLI's own arguments.
import { parseArgs } from "node:util";
import { stringsIn } from "../../../util/json";

const COMMANDS = ["plan", "apply", "destroy", "test"] as const;

/** The flags whose value may be the next argument. */
const VALUE_FLAGS =
  "backup deprecation exclude exclude-file generate-config-out invoke json-into lock-timeout out parallelism replace state state-out target target-file var var-file".split(
    " ",
  );

export const takesValue = (flag: string): boolean =>
  VALUE_FLAGS.some((name) => flag === `-${name}` || flag === `--${name}`);

export const isCommand = (word: string): word is (typeof COMMANDS)[number] => COMMANDS.some((name) => name === word);

export interface CliCommand {
  /** Absent for a command that plans nothing. */
  name?: (typeof COMMANDS)[number];
  isDestroy: boolean;
  refreshes: boolean;
  isRefreshOnly?: boolean;
  /** Whether it exits with 2 if there are changes. */
  hasDetailedExitCode?: boolean;
  /** Whether the plan leaves some resources out. */
  isTargeted: boolean;
  /** The types of the resources that `-replace` names. */
  replacedTypes?: string[];
  /** The file of the plan that an apply carries out, if it was saved by an earlier run. */
  savedPlan?: string;
  /** The file to which a plan is saved. */
  outFile?: string;
}

/** Splits a variable such as TF_CLI_ARGS into its arguments, and drops their quotes. */
function wordsIn(text = ""): string[] {
  const words = text.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+/g) ?? [];
  return words.map((word) => word.replace(/["']/g, ""));
}

/** The type in an address such as `module.site["east"].element_login_banner.notice[0]`. */
function typeIn(address: string): string[] {
  const withoutKeys = address.replace(/\[.*?\]/gs, "");
  return withoutKeys.split(".").slice(-2, -1);
}

export function parseCommand(args: string[], env: NodeJS.ProcessEnv): CliCommand {
  const name = args.find(isCommand);
  if (name === undefined) return { isDestroy: false, refreshes: true, isTargeted: false };
  const fromVariables = [env[`TF_CLI_ARGS_${name}`], env.TF_CLI_ARGS].flatMap(wordsIn);
  const { values: flags, positionals } = parseArgs({
    // The CLI takes a flag with one dash or with two.
    args: [...fromVariables, ...args.slice(args.indexOf(name) + 1)].map((arg) => arg.replace(/^-(?=\w)/, "--")),
    options: Object.fromEntries(VALUE_FLAGS.map((flag) => [flag, { type: "string", multiple: true } as const])),
    strict: false,
  });
  const isOn = (flag: string, fallback = false): boolean => /^(1|t|true)$/i.test(String(flags[flag] ?? fallback));
  return {
    name,
    isDestroy: name === "destroy" || isOn("destroy"),
    refreshes: isOn("refresh", true),
    isRefreshOnly: isOn("refresh-only"),
    hasDetailedExitCode: isOn("detailed-exitcode"),
    isTargeted: ["target", "target-file", "exclude", "exclude-file"].some((flag) => flag in flags),
    replacedTypes: stringsIn(flags.replace).flatMap(typeIn),
    savedPlan: name === "apply" ? positionals[0] : undefined,
    outFile: stringsIn(flags.out).at(-1),
  };
}
