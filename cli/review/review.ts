// The verdict on a run: its changes, and whether those are all.
import type { Word } from "../../provider/cluster/words";
import type { JournalEntry, ProblemEntry, ResourceEntry } from "../../provider/lifecycle/journal";
import { cached } from "../../provider/util/cached";
import type { ReviewChange } from "./change";
import { listChanges } from "./changes";
import { Secrets } from "./secrets";
import type { Run } from "./watch";

/** The exit code of Pulumi's CLI under --expect-no-changes. */
const PULUMI_FOUND_CHANGES = 7;

export interface Review {
  changes: ReviewChange[];
  /** Why there may be more changes than these. The review is complete if there is no reason. */
  problems: string[];
  /** What to do about the changes that the monitors have found. */
  advice: { cluster: string; words: Word[] }[];
  /** The command's own, unless that would pass an incomplete review off as a whole one. */
  exitCode: number;
}

const ofType = <Type extends JournalEntry["type"]>(
  journal: JournalEntry[],
  type: Type,
): Extract<JournalEntry, { type: Type }>[] =>
  journal.filter((entry): entry is Extract<JournalEntry, { type: Type }> => entry.type === type);

/** The last word on each resource's drift. */
function latestDrift(entries: ResourceEntry[]): (NonNullable<ResourceEntry["drift"]> & { entry: ResourceEntry })[] {
  const all = entries.flatMap((entry) => (entry.drift ? { ...entry.drift, entry } : []));
  return [...new Map(all.map((drift) => [drift.key, drift])).values()];
}

/** One cause fails many resources. A resource is named only if it alone has met the problem. */
function distinctProblems(entries: ProblemEntry[]): string[] {
  const resourcesByText = new Map<string, Set<string | undefined>>();
  for (const { text, resource } of entries) cached(resourcesByText, text, () => new Set()).add(resource);
  return [...resourcesByText].map(([text, [only, ...others]]) =>
    only && others.length === 0 ? `${only}: ${text}` : text,
  );
}

/** What a command that has worked may have kept from the review. */
function blindSpot({ journal, engine }: Run, couldReadDeletes: boolean): string | undefined {
  const starts = ofType(journal, "start");
  if (engine.isDamaged || !couldReadDeletes)
    return "Some of Pulumi's events were lost, so deletes may be missing. Run the review again.";
  if (engine.runs === 0 && starts.some(({ hidesDeletes }) => hidesDeletes))
    return "Pulumi sent no events, so its deletes are missing. Review the Pulumi CLI itself, without --event-log, and not a program of the Automation API.";
  if (starts.length === 0 && (engine.runs === 0 || engine.hasCalledProvider))
    return "No provider reported to the review. Give it a preview or a plan that runs on this machine, with the provider of this version.";
  return undefined;
}

export async function reviewOf(run: Run): Promise<Review> {
  const { exitCode, journal, engine } = run;
  const entries = ofType(journal, "resource");
  const codesForChanges = [
    ...ofType(journal, "start").map(({ codeForChanges }) => codeForChanges),
    engine.runs > 0 ? PULUMI_FOUND_CHANGES : 0,
  ];
  const hasWorked = exitCode === 0 || codesForChanges.includes(exitCode);
  // To describe a delete takes the code of every resource, which is slow to load, and a drift check seldom has one.
  const deletions =
    engine.deletes.length === 0 ? [] : (await import("./deletes.js")).describeDeletes(engine.deletes, entries);
  const secrets = new Secrets(entries);
  const problems = [
    (hasWorked
      ? blindSpot(run, deletions !== undefined)
      : `The command failed with the exit code ${exitCode}. Its own output says why.`) ?? [],
    distinctProblems(ofType(journal, "problem")).map((text) => secrets.strike(text)),
  ].flat();
  const drift = latestDrift(entries);
  const found = drift.flatMap(({ changes, entry }) => changes.map((change) => ({ ...change, resource: entry })));
  return {
    changes: listChanges(found, entries, deletions ?? [], secrets),
    problems,
    advice: drift.flatMap(({ entry: { cluster }, advice }) =>
      advice.map((words) => ({ cluster, words: secrets.hideInWords(words) })),
    ),
    exitCode: hasWorked && problems.length > 0 ? 1 : exitCode,
  };
}
