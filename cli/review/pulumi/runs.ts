// Puts the events of each of Pulumi's runs together with what the providers of that run have said.
import { pluginType } from "../../../provider/hosts/pulumi/urn";
import { type Props, tryParseJson } from "../../../provider/util/json";
import type { Path } from "../../../provider/util/paths";
import { HIDDEN } from "../../../provider/util/redact";
import { type Entry, type ExitEntry, ofType } from "../journal";
import { writeOf } from "../outcomes";
import type { EngineEvent } from "./events";
import { type PulumiRun, runIn } from "./run";
import type { PulumiStep } from "./steps";

const NO_EVENTS =
  "Pulumi sent no events, so its deletes are missing. Review the Pulumi CLI itself, without --event-log, and not a program of the Automation API.";

/** How well a run fits what some providers have said. Two stacks may have the same names, but not the same instances. */
function fitOf({ steps, hasRead }: PulumiRun, entries: Entry[]): number {
  const known = new Set(steps.flatMap(({ key, old }) => [key, old?.values.__instance]));
  const facts = entries.flatMap((entry) => [
    ...("stepKey" in entry ? [entry.stepKey] : []),
    ...("instance" in entry ? [entry.instance] : []),
  ]);
  const clusters = new Set(ofType(entries, "cluster").map(({ id }) => id));
  const signs = [
    ...[...new Set(facts)].map((fact) => known.has(fact)),
    hasRead === true && ofType(entries, "read").length > 0,
    steps.some(({ old }) => old && clusters.has(old.cluster.id)),
  ];
  return signs.filter(Boolean).length;
}

/** How far apart in time a run and some entries are. Events take a moment to arrive, so this cannot rule a run out. */
function gapOf({ startedAt = 0, endedAt = Infinity }: PulumiRun, entries: Entry[]): number {
  const [first = 0, last = Infinity] = [entries[0]?.at, entries.at(-1)?.at];
  return Math.max(0, startedAt - last, first - endedAt);
}

/** The plugin deletes nothing in a run that leaves resources out, unless another resource is there to take the object. */
function withRefusals({ steps, entries }: PulumiRun): PulumiStep[] {
  if (!ofType(entries, "start").some(({ refusesDeletes }) => refusesDeletes)) return steps;
  return steps.map((step) =>
    step.action === "delete" && !step.isReplacement && step.type.startsWith(pluginType(""))
      ? { ...step, refusal: "the run leaves resources out" }
      : step,
  );
}

/** Nothing but a provider's delete takes an object off its cluster. The engine asks for none if `deletedWith` applies. */
function withUnaskedDeletes({ steps, entries, deleted }: PulumiRun): PulumiStep[] {
  if (deleted.length < 2 || entries.length === 0) return steps;
  return steps.map((step) =>
    step.action === "delete" && step.outcome === "done" && !writeOf(entries, step)
      ? { ...step, action: "forget" }
      : step,
  );
}

/** Takes out each setting that a provider has found in the config, and that the engine shows there. */
function withoutPlainSettings({ entries, config }: PulumiRun): Entry[] {
  const isMasked = ([key = "", ...path]: Path): boolean => {
    if (!config) return true;
    const shown = config[key] ?? "";
    // The engine strikes a secret from its output only as a whole.
    if (shown === HIDDEN) return path.length === 0;
    return path.reduce((value, name) => (value as Props | undefined)?.[name], tryParseJson(shown)) === HIDDEN;
  };
  return entries.filter((entry) => entry.type !== "secret" || !entry.place || isMasked(entry.place));
}

function opensApply({ startedAt = NaN, isApply }: PulumiRun, exits: ExitEntry[]): boolean {
  const running = exits.flatMap(({ command }) =>
    command && command.startedAt <= startedAt && startedAt <= command.endedAt ? command : [],
  );
  return !isApply && running.length > 0 && running.every((command) => command.isApply);
}

/**
 * `streams` has the events of each run, and `journals` has the providers' entries of each. Nothing links the two directly. So
 * each journal goes to the run of its time. Of several at once, it goes to the one that fits it best, and then to the earliest.
 */
export function pulumiRuns(
  streams: (EngineEvent | undefined)[][],
  journals: Entry[][],
  exits: ExitEntry[],
): PulumiRun[] {
  const runs = streams.map(runIn);
  for (const entries of journals) {
    const hasWritten = ofType(entries, "write").length > 0;
    const [best] = runs
      .filter((run) => run.entries.length === 0 && (run.isApply || !hasWritten))
      .map((run) => ({ run, gap: gapOf(run, entries), fit: fitOf(run, entries) }))
      .sort((a, b) => a.gap - b.gap || b.fit - a.fit);
    if (best) best.run.entries = entries;
    else runs.push({ ...runIn([]), entries, problems: [NO_EVENTS] });
  }
  return runs.map((run) => ({
    ...run,
    entries: withoutPlainSettings(run),
    opensApply: opensApply(run, exits),
    steps: run.isApply ? withUnaskedDeletes(run) : withRefusals(run),
  }));
}
