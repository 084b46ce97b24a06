// The protocol does not say which command the user ran, so the provider reads that from the CLI's own arguments.

const COMMANDS = ["plan", "apply", "destroy", "test"] as const;

/** The flags whose value may be the next argument. */
const TAKES_VALUE =
  /^--?(backup|deprecation|exclude|exclude-file|generate-config-out|invoke|json-into|lock-timeout|out|parallelism|replace|state|state-out|target|target-file|var|var-file)$/;

export const takesValue = (flag: string): boolean => TAKES_VALUE.test(flag);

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
}

/** The words of a variable that holds arguments, less their quotes. */
function wordsIn(text = ""): string[] {
  const words = text.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+/g) ?? [];
  return words.map((word) => word.replace(/["']/g, ""));
}

/** A flag may start with one dash or with two, and may be given several times. */
function parseArguments(args: string[]): { flags: Map<string, string[]>; operands: string[] } {
  const [flags, operands, rest] = [new Map<string, string[]>(), [] as string[], [...args]];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const [, name, inline] = /^--?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (name === undefined) {
      operands.push(arg);
      continue;
    }
    const value = inline ?? (takesValue(arg) ? rest.shift() : undefined) ?? "true";
    flags.set(name, [...(flags.get(name) ?? []), value]);
  }
  return { flags, operands };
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
  const { flags, operands } = parseArguments([...fromVariables, ...args.slice(args.indexOf(name) + 1)]);
  const isOn = (flag: string, fallback: string): boolean => /^(1|t|true)$/i.test(flags.get(flag)?.at(-1) ?? fallback);
  const isTargeted = [...flags.keys()].some((flag) => /^(target|exclude)(-file)?$/.test(flag));
  const isDestroy = name === "destroy" || isOn("destroy", "false");
  return {
    name,
    isDestroy,
    refreshes: isOn("refresh", "true"),
    isRefreshOnly: isOn("refresh-only", "false"),
    hasDetailedExitCode: isOn("detailed-exitcode", "false"),
    isTargeted,
    replacedTypes: flags.get("replace")?.flatMap(typeIn),
    savedPlan: name === "apply" ? operands[0] : undefined,
  };
}
