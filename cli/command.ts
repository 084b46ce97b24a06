import { writeToStandardOutput } from "./io/standardOutput";

/** A mistake in how the command was called. The exit code is 2. */
export class UsageError extends Error {}

export type Flags = Record<string, string | boolean | undefined>;

export interface Command {
  /** The command's name and arguments, as help shows them. */
  usage: string;
  summary: string;
  /** Each flag's help. One with a `value` takes an argument. */
  flags: Record<string, { value?: string; help: string }>;
  notes?: string;
  maxArguments: number;
  run(flags: Flags, args: string[]): Promise<void> | void;
}

export const print = (text: string): void => {
  writeToStandardOutput(`${text}\n`);
};

/** For everything that is not the command's result, so that the result can be redirected to a file. */
export const printToStderr = (text: string): void => void process.stderr.write(`${text}\n`);
