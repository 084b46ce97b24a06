// `ps` shows the CLI's arguments as one line without quotes. The CLI's grammar tells which of its words belong together: an
// argument is a flag, a flag's value, or the file of a saved plan at the end of an apply.
import { isCommand, takesValue } from "./cliCommand";
import { isPlanFile } from "./savedPlan";

/** The folder of `-chdir` comes before the command, and may have a command's name among its words. */
function commandIndex(words: string[]): number {
  if (!words[0]?.startsWith("-chdir=")) return 0;
  const index = words.findIndex((word, at) => {
    const rest = words.slice(at + 1).join(" ");
    return isCommand(word) && (rest === "" || rest.startsWith("-") || isPlanFile(rest));
  });
  return index === -1 ? words.indexOf("apply") : index;
}

/** A word that is not a flag belongs to the last value. So do any words between the two, even if they look like flags. */
function rejoinValues(words: string[]): string[] {
  const args: string[] = [];
  let lastValue: number | undefined;
  for (const word of words) {
    const isValue = lastValue !== args.length - 1 && takesValue(args.at(-1) ?? "");
    if (!isValue && !word.startsWith("-") && lastValue !== undefined) {
      args.push([...args.splice(lastValue), word].join(" "));
      continue;
    }
    const endsInValue = word.includes("=") && takesValue(word.replace(/=.*/s, ""));
    if (isValue || endsInValue || !word.startsWith("-")) lastValue = args.length;
    args.push(word);
  }
  return args;
}

/** Returns the command and its arguments, as they were before `ps` joined them. */
export function rejoinArguments(words: string[]): string[] {
  const index = commandIndex(words);
  if (index === -1) return [];
  const [command = "", ...rest] = words.slice(index);
  const planAt = command === "apply" ? rest.findIndex((_, at) => isPlanFile(rest.slice(at).join(" "))) : -1;
  if (planAt === -1) return [command, ...rejoinValues(rest)];
  return [command, ...rejoinValues(rest.slice(0, planAt)), rest.slice(planAt).join(" ")];
}
