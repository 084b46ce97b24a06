import type { Wording } from "../../client/wording";
import type { Described } from "../../cluster/change";
import { defineResource, type Draft, type Live } from "../../schema/definition";
import { UNKNOWN, withoutUndefined } from "../../util/json";
import { pluralize } from "../../util/pluralize";
import { changesIn, findChanges, type LoggedChange, unreviewed } from "./changes";
import { type Inputs, inputs, outputs, privateData, type State } from "./fields";
import { describePlan } from "./plan";

const MOST_LINES = 50;

function toState({ reviewedUntil, trustedUsers }: Inputs, all: LoggedChange[]): Live<State> {
  const changes = all.map(({ line }) => line);
  const events = all.map(({ key, time, user, described }) => withoutUndefined({ key, time, user, described }));
  return { id: "access-monitor", state: { reviewedUntil, trustedUsers, changes, events } };
}

/** The changes in state that the program does not account for. What it does not know yet accounts for none. */
function remaining(state: State, draft: Draft<Inputs>): LoggedChange[] {
  const { reviewedUntil = UNKNOWN, trustedUsers = [] } = draft;
  return unreviewed(changesIn(state), {
    reviewedUntil: reviewedUntil === UNKNOWN ? state.reviewedUntil : reviewedUntil,
    trustedUsers: trustedUsers === UNKNOWN ? state.trustedUsers : trustedUsers,
  });
}

const howToAccount = (changes: LoggedChange[], field: Wording["field"]): string =>
  `set ${field("reviewedUntil")} to "${new Date(changes.at(-1)?.time ?? 0).toISOString()}"`;

/** Of a change that an earlier version has saved, only the line may be left. Nothing then rules out that it is severe. */
const describedOf = ({ described, line }: LoggedChange): Described[] => described ?? [{ severity: "high", text: line }];

/** A line for each change, and the value that accounts for them all. The last sentence has no full stop yet. */
function describe(changes: LoggedChange[], field: Wording["field"]): string {
  const part =
    changes.length > MOST_LINES ? ` The first ${MOST_LINES} follow, and the output changes has them all.` : "";
  return [
    `nobody has reviewed ${pluralize(changes.length, "change")} to access.${part}`,
    ...changes.slice(0, MOST_LINES).map(({ line }) => `  * ${line}`),
    `To account for that, ${howToAccount(changes, field)}`,
  ].join("\n");
}

export const accessMonitor = defineResource<Inputs, State>({
  kind: "AccessMonitor",
  description:
    "Makes every change to who can log in count as drift, unless the provider or a trusted user made it. It reads the event log, and writes nothing to the cluster.",
  inputs,
  outputs,
  private: privateData,
  identify: () => ({ label: "the access monitor" }),
  describePlan,

  planUpdate(state, draft, { apply, field }) {
    const left = remaining(state, draft);
    return left.length === 0
      ? {}
      : {
          warning: `${apply} leaves ${pluralize(left.length, "change")} unreviewed. Only a later ${field("reviewedUntil")} clears a change.`,
        };
  },

  describeDrift({ after, declared }) {
    const left = after ? remaining(after, declared) : [];
    if (left.length === 0) return [];
    return [
      {
        text: (field) => describe(left, field),
        logged: (field) => ({
          changes: left.flatMap(describedOf),
          advice: `To account for what the monitor has found, ${howToAccount(left, field)}.`,
        }),
      },
    ];
  },

  async create(context, declared) {
    const changes = await findChanges(context, declared, []);
    const { address, wording } = context.cluster;
    if (changes.length > 0) context.warn(`${describe(changes, wording.field)}. The cluster is ${address}.`);
    return toState(declared, changes);
  },

  read: async (context, { state }) => toState(state, await findChanges(context, state, changesIn(state))),
  update: (_, { state }, plan) => Promise.resolve(toState(plan.inputs, remaining(state, plan.inputs))),
  delete: () => Promise.resolve(),
});
