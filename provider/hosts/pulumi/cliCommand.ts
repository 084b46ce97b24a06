// The engine does not tell a provider which command it runs, so that is read from the CLI's process.
import { type ProcessInfo, processInfo, startOf } from "../processInfo";

/** The launcher's shell and a version manager's shims may stand between the CLI and a provider. */
const MAX_ANCESTORS = 8;

const DESTROY = ["destroy", "down", "dn"];
const UP = ["up", "update"];
const COMMANDS = [...UP, ...DESTROY, "watch", "preview", "pre", "import"];
const NAMING_FLAG = /^(-s|--stack|-C|--cwd)$/;
const SELECTING_FLAG = /^(--(target|target-replace|exclude)(=|$)|-t)/;
const SELECTING_VARIABLES = ["PULUMI_OPTION_TARGET", "PULUMI_OPTION_TARGET_REPLACE", "PULUMI_OPTION_EXCLUDE"];

export interface CliCommand {
  isDestroy: boolean;
  /** Whether the engine leaves some of the program's resources out. */
  isTargeted: boolean;
  /** Whether it applies a program that no preview has gone through. */
  skipsPreview: boolean;
}

/** Returns `undefined` unless these are the arguments of a command that can delete or import. */
export function parseCommand(args: string[], env: NodeJS.ProcessEnv): CliCommand | undefined {
  const name = args.find((arg, index) => COMMANDS.includes(arg) && !NAMING_FLAG.test(args[index - 1] ?? ""));
  if (name === undefined) return undefined;
  const has = (flag: RegExp, ...variables: string[]): boolean =>
    args.some((arg) => flag.test(arg)) || variables.some((variable) => env[variable]);
  const isTargeted = has(SELECTING_FLAG, ...SELECTING_VARIABLES);
  // A saved plan is the result of a preview.
  const isUnpreviewed =
    has(/^(--skip-preview|-[a-z]*f)/, "PULUMI_OPTION_SKIP_PREVIEW") && !has(/^--plan(=|$)/, "PULUMI_OPTION_PLAN");
  const skipsPreview = name === "watch" || (UP.includes(name) && isUnpreviewed);
  return { isDestroy: DESTROY.includes(name), isTargeted, skipsPreview };
}

interface Cli {
  command: CliCommand;
  info: ProcessInfo;
}

function searchAncestors(): Cli | undefined {
  let pid = process.ppid;
  try {
    for (let count = 0; count < MAX_ANCESTORS; count++) {
      const info = processInfo(pid);
      const command = parseCommand(info.args, process.env);
      if (command) return { command, info };
      pid = info.parentPid;
    }
  } catch {
    // The line of ancestors has ended, or a sandbox hides the rest of it.
  }
  return undefined;
}

let search: { result: Cli | undefined } | undefined;

/** Only the first call asks the system. */
const findCli = (): Cli | undefined => (search ??= { result: searchAncestors() }).result;

/** The command that has started this process, if the system shows it. */
export const findCliCommand = (): CliCommand | undefined => findCli()?.command;

/** The preview and the apply of one `up` have a provider each, and both go by this time. `watch` runs for ever, and has none. */
export function findCliStart(): number | undefined {
  const cli = findCli();
  return cli && !cli.info.args.includes("watch") ? startOf(cli.info) : undefined;
}
