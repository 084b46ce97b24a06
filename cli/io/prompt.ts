import { createInterface, type Interface } from "node:readline";

/** Ctrl-C and Ctrl-D give an empty line. */
async function firstLine(lines: Interface): Promise<string> {
  const next = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return next.done ? "" : next.value;
}

/** Asks a question on the terminal. */
export function prompt(question: string): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stderr, prompt: `${question}: ` });
  lines.prompt();
  return firstLine(lines);
}

/** Asks for a password on the terminal without showing it. Without a terminal, it takes a line of standard input. */
export async function promptPassword(question = "Password"): Promise<string> {
  if (!process.stdin.isTTY) return firstLine(createInterface({ input: process.stdin }));
  // Without an output, nothing that is typed is echoed.
  const lines = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(`${question}: `);
  const password = await firstLine(lines);
  process.stderr.write("\n");
  return password;
}
