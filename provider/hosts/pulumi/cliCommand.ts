// The engine does not tell a provider which command it runs, so that is read from the CLI's process.
import { processInfo } from "../processInfo";

/** The launcher's shell and a version manager's shims may stand between the CLI and a provider. */
const MAX_ANCESTORS = 8;

const DESTROY = ["destroy", "down", "dn"];
const DELETING_COMMANDS = ["up", "update", "watch", ...DESTROY];
const SELECTING_FLAG = /^(--(target|target-replace|exclude)(=|$)|-t)/;
const SELECTING_VARIABLES = ["PULUMI_OPTION_TARGET", "PULUMI_OPTION_TARGET_REPLACE", "PULUMI_OPTION_EXCLUDE"];

export interface CliCommand {
  isDestroy: boolean;
  /** Whether the engine leaves some of the program's resources out. */
  isTargeted: boolean;
}

/** There is no result unless these are the arguments of a command that can delete. */
export function parseCommand(args: string[], env: NodeJS.ProcessEnv): CliCommand | undefined {
  const name = args.find((arg) => DELETING_COMMANDS.includes(arg));
  if (name === undefined) return undefined;
  const isTargeted = args.some((arg) => SELECTING_FLAG.test(arg)) || SELECTING_VARIABLES.some((each) => env[each]);
  return { isDestroy: DESTROY.includes(name), isTargeted };
}

/** The command that has started this process, if the system shows it. */
export function findCliCommand(): CliCommand | undefined {
  let pid = process.ppid;
  try {
    for (let count = 0; count < MAX_ANCESTORS; count++) {
      const { args, parentPid } = processInfo(pid);
      const command = parseCommand(args, process.env);
      if (command) return command;
      pid = parentPid;
    }
  } catch {
    // The line of ancestors has ended, or a sandbox hides the rest of it.
  }
  return undefined;
}
