// Why there may be more changes than a review lists.
import { cached } from "../../provider/util/cached";
import { splitFirstSentence } from "../../provider/util/quote";
import { PULUMI_FOUND_CHANGES } from "./engines";
import { ofType } from "./journal";
import type { Run } from "./run";
import type { Secrets } from "./secrets";
import type { EngineError, Step } from "./step";
import type { Watched } from "./watch";

const NO_PROVIDER =
  "No provider reported to the review. Give it a preview or a plan that runs on this machine, with the provider of this version.";

/** Pulumi ends a failed run with these words, and repeats each error after them. */
const MERE_FAILURE = /^(\w+ failed|one or more errors occurred|\d+ errors? occurred:)\.?$|^\w+ failed: /i;

const onOneLine = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Whether the command has ended with 0, or with the code by which its engine says that it has found changes. */
export function hasWorked({ exitCode, journal, events }: Watched): boolean {
  const isEnginesCode = ofType(journal, "exit").some(({ code, hasFailed }) => code === exitCode && !hasFailed);
  return exitCode === 0 || isEnginesCode || (exitCode === PULUMI_FOUND_CHANGES && events.length > 0);
}

/** One cause fails many resources. A resource is named only if it alone has met the problem. */
function withResources(errors: EngineError[]): string[] {
  const resourcesByText = new Map<string, Set<string | undefined>>();
  for (const { text, resource } of errors) cached(resourcesByText, text, () => new Set()).add(resource);
  return [...resourcesByText].map(([text, [only, ...others]]) =>
    only && others.length === 0 ? `${only}: ${text}` : text,
  );
}

/** The providers' errors, and those of the engines that say something else. */
function reasonsIn({ journal }: Watched, runs: Run[], secrets: Secrets): string[] {
  const errors = [...runs, ...ofType(journal, "exit")]
    .flatMap((each) => each.errors)
    .map(({ text, resource }) => ({ text: secrets.strike(onOneLine(text).replace(MERE_FAILURE, "")), resource }));
  const startOf = ({ text }: EngineError): string => secrets.strike(onOneLine(splitFirstSentence(text)[0]));
  // Terraform's provider has to call a resource by its object's name, which may be sensitive. The CLI knows its address.
  const unnamed = new Set(
    runs.flatMap(({ engine, entries }) => (engine === "terraform" ? ofType(entries, "problem") : [])),
  );
  const ours = ofType(journal, "problem").flatMap((problem): EngineError[] => {
    if (!unnamed.has(problem)) return [problem];
    const same = errors.filter(({ text }) => text.includes(startOf(problem)));
    return same.length > 0 ? same.map(({ resource }) => ({ text: problem.text, resource })) : [{ text: problem.text }];
  });
  const told = [...new Set(ours.map(startOf))];
  const theirs: EngineError[] = [];
  for (const error of errors) {
    if (error.text === "" || told.some((each) => error.text.includes(each))) continue;
    told.push(error.text);
    theirs.push(error);
  }
  return withResources([...ours, ...theirs]);
}

function describeFailure(watched: Watched, runs: Run[], hasReasons: boolean): string[] {
  const rest = hasReasons ? "" : " No engine has given a reason, so see the command's own output.";
  if (!hasWorked(watched)) return [`The command failed with the exit code ${watched.exitCode}.${rest}`];
  const hasFailed = [...runs, ...ofType(watched.journal, "exit")].some((each) => each.hasFailed);
  return hasFailed ? [`The engine failed, although the command has exited with ${watched.exitCode}.${rest}`] : [];
}

const needsProvider = ({ action, outcome }: Step): boolean =>
  action === "update" || action === "create" || (action === "delete" && outcome === "done");

const lacksProvider = ({ entries, steps, hasRead }: Run): boolean =>
  ofType(entries, "start").length === 0 && (hasRead === true || steps.some(needsProvider));

/** `unaccounted` tells of the steps whose meaning nobody has given. */
export function problemsOf(watched: Watched, runs: Run[], unaccounted: string[], secrets: Secrets): string[] {
  const reasons = reasonsIn(watched, runs, secrets);
  const failure = describeFailure(watched, runs, reasons.length > 0);
  const isSilent = runs.length === 0 || runs.some(lacksProvider);
  const blindSpots = [...runs.flatMap(({ problems }) => problems), ...(isSilent ? [NO_PROVIDER] : unaccounted)];
  // A run that has failed lacks steps and entries for that reason.
  return [...new Set([...(failure.length > 0 ? failure : blindSpots), ...reasons].map((text) => secrets.strike(text)))];
}
