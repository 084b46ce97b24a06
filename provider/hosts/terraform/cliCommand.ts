// The protocol does not say which command the user ran, so the provider reads that from the CLI's own arguments.

const COMMANDS = ["plan", "apply", "destroy", "test"] as const;

export interface CliCommand {
  /** Absent for a command that plans nothing. */
  name?: (typeof COMMANDS)[number];
}

export function parseCommand(args: string[]): CliCommand {
  return { name: args.flatMap((arg) => COMMANDS.filter((command) => command === arg))[0] };
}
