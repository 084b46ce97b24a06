import { ElementError } from "../../client/errors";
import type { Wording } from "../../client/wording";
import type { LoggedEffect } from "../../cluster/change";
import { inPlainText, nameIn, type Word } from "../../cluster/words";
import type { Context } from "../../schema/context";
import { defineResource } from "../../schema/definition";
import type { Draft, Live } from "../../schema/objects";
import { stringsIn, UNKNOWN, withoutUndefined } from "../../util/json";
import { pluralize } from "../../util/pluralize";
import { changesIn, driftKey, type LoggedChange, unreviewed, valueThatClears } from "./changes";
import { check, type Inputs, inputs, outputs, privateData, type State } from "./fields";
import { cannotTakeOver, findPredecessor, MONITOR_ID, MONITOR_KIND, refusalToReplace } from "./handOver";
import { type Earlier, readNewEvents } from "./readNewEvents";
import { describePlan } from "./plan";
import { timeIn } from "./positions";

const MOST_LINES = 50;
const NAME = { label: "the access monitor" };

function toState({ reviewedUntil, trustedUsers, allowGaps }: Inputs, found: Earlier): Live<State> {
  const { bookmark, primaryTrustedUntil } = found;
  const changes = found.changes.map(({ line }) => line);
  const events = found.changes.map((change) => withoutUndefined({ ...change, line: undefined }));
  const state = { reviewedUntil, trustedUsers, allowGaps, changes, events, bookmark, primaryTrustedUntil };
  return { id: MONITOR_ID, state: withoutUndefined(state) };
}

const earlierIn = ({ state, seenAt }: Live<State>): Earlier => ({
  changes: changesIn(state),
  bookmark: state.bookmark,
  primaryTrustedUntil: state.primaryTrustedUntil,
  seenAt,
});

/** The changes in state that the program does not account for. An input that is not yet known accounts for no change. */
function remaining(state: State, draft: Draft<Inputs>): LoggedChange[] {
  const { reviewedUntil = UNKNOWN, trustedUsers = [], allowGaps } = draft;
  return unreviewed(changesIn(state), {
    reviewedUntil: reviewedUntil === UNKNOWN ? state.reviewedUntil : reviewedUntil,
    trustedUsers: trustedUsers === UNKNOWN ? state.trustedUsers : trustedUsers,
    allowGaps: allowGaps === true,
  });
}

/** How to account for the changes, and how to keep the provider's own out of them. */
function howToAccount(changes: LoggedChange[], field: Wording["field"]): Word[] {
  const advice = [`set ${field("reviewedUntil")} to `, nameIn(valueThatClears(changes)), "."];
  const login = changes.find(({ sharedLogin }) => sharedLogin !== undefined)?.sharedLogin;
  if (login === undefined) return advice;
  return [
    ...advice,
    " The provider has logged in as the primary admin, which people share, so its own changes count too. Give the provider an account of its own, or add ",
    nameIn(login),
    ` to ${field("trustedUsers")} to pass whatever anyone does as that admin.`,
  ];
}

const effectsIn = (changes: LoggedChange[]): LoggedEffect[] => changes.flatMap(({ effects }) => effects);

/** A line for each change, and the value that accounts for them all. */
function describe(changes: LoggedChange[], field: Wording["field"]): string {
  const part =
    changes.length > MOST_LINES ? ` The first ${MOST_LINES} follow, and the output changes has them all.` : "";
  return [
    `nobody has reviewed ${pluralize(changes.length, "change")} to access.${part}`,
    ...changes.slice(0, MOST_LINES).map(({ line }) => `  * ${line}`),
    `To account for that, ${inPlainText(howToAccount(changes, field))}`,
  ].join("\n");
}

/** The warning waits for the end of the run, because the program may declare a secret username further on. */
async function warnOfChanges(context: Context<State>, changes: LoggedChange[]): Promise<void> {
  const { cluster, warn, atEnd, hideSecretNames } = context;
  if (changes.length === 0) return;
  await hideSecretNames(stringsIn(effectsIn(changes).map(({ account, actor }) => [account, actor])));
  atEnd(() => {
    warn(`${describe(changes, cluster.wording.field)} The cluster is ${cluster.label}.`);
  });
}

/**
 * Applies a new `reviewedUntil`, or takes over from another monitor. It reads the log first, because the time accounts only
 * for the events that the log has now.
 */
async function review(context: Context<State>, live: Live<State>, declared: Inputs): Promise<Live<State>> {
  // The old inputs give the same review times as in the check that has advised the new one.
  const found = await readNewEvents(context, { ...live.state, allowGaps: declared.allowGaps }, earlierIn(live));
  const changes = unreviewed(found.changes, declared, found.toClusterClock(timeIn(declared.reviewedUntil)));
  const known = new Map(changesIn(live.state).map(({ key, time }) => [key, time]));
  const left = new Set(changes.map(({ key }) => key));
  context.outcomes.accept(effectsIn(found.changes.filter(({ key }) => !left.has(key) && !known.has(key))));
  if (changes.some(({ key, time }) => known.get(key) !== time)) await warnOfChanges(context, changes);
  return toState(declared, { ...found, changes });
}

export const accessMonitor = defineResource<Inputs, State>({
  kind: MONITOR_KIND,
  description:
    "Makes every change to who can log in count as drift, unless a trusted user or the provider's own account made it. It reads the event log, and writes nothing to the cluster.",
  inputs,
  outputs,
  private: privateData,
  identify: () => NAME,
  describePlan,
  check,

  planUpdate(state, draft, { apply, field }) {
    const left = remaining(state, draft);
    return left.length === 0
      ? {}
      : {
          warning: `${apply} leaves ${pluralize(left.length, "change")} unreviewed. Only a later ${field("reviewedUntil")} clears a change.`,
        };
  },

  describeDrift({ after, declared, wording: { field } }) {
    const left = after ? remaining(after, declared) : [];
    if (left.length === 0) return [];
    const logged = {
      changes: effectsIn(left),
      warning: describe(left, field),
      advice: ["To account for what the monitor has found, ", ...howToAccount(left, field)],
    };
    return [{ key: driftKey(left), logged }];
  },

  async create(context, declared) {
    const predecessor = await findPredecessor(context, declared);
    if (predecessor) return review(context, predecessor, declared);
    const found = await readNewEvents(context, declared, { changes: [] });
    if (predecessor === undefined && found.hasGap) throw cannotTakeOver(context);
    await warnOfChanges(context, found.changes);
    return toState(declared, found);
  },

  read: async (context, live) => toState(live.state, await readNewEvents(context, live.state, earlierIn(live))),

  async update(context, live, plan) {
    if (plan.changes("reviewedUntil")) return review(context, live, plan.inputs);
    return toState(plan.inputs, { ...earlierIn(live), changes: remaining(live.state, plan.inputs) });
  },

  // If a successor has taken the changes over, the lifecycle does not call this.
  delete({ cluster, isDeclared }, { id, state }) {
    if (state.changes.length === 0 || !isDeclared(MONITOR_KIND, NAME, id)) return Promise.resolve();
    return Promise.reject(new ElementError(refusalToReplace(state, cluster.wording)));
  },
});
