// A renamed or replaced monitor is a new resource to the engine. The old one's state may have changes that the log has lost.
import { ElementError } from "../../client/errors";
import type { Wording } from "../../client/wording";
import type { Context } from "../../schema/context";
import type { Live } from "../../schema/objects";
import { pluralize } from "../../util/pluralize";
import type { Inputs, State } from "./fields";

export const MONITOR_KIND = "AccessMonitor";
export const MONITOR_ID = "access-monitor";

const reviewFirst = ({ field }: Wording): string =>
  `first keep the old monitor, and apply the ${field("reviewedUntil")} that a drift check advises`;

/** For a replacement that deletes first, after which no state would have the changes. */
export const refusalToReplace = ({ changes }: State, wording: Wording): string =>
  `Refusing to delete the access monitor before its replacement exists, because that would drop ${pluralize(changes.length, "unreviewed change")}. To replace it, ${reviewFirst(wording)}.`;

/** The monitor that the host's state has on this cluster. It is `null` if there is none, and absent if the host cannot tell. */
export async function findPredecessor(
  context: Context<State>,
  declared: Inputs,
): Promise<Live<State> | null | undefined> {
  const all = await context.otherResources(MONITOR_KIND);
  if (!all) return undefined;
  // After a run that has stopped before its deletes, there are several. The newest has taken over from the others.
  const [newest] = all.toSorted((a, b) => Number(b.values.seenAt) - Number(a.values.seenAt));
  if (!newest) return null;
  const { values } = newest;
  if (!Array.isArray(values.changes) || !Array.isArray(values.events)) {
    throw new ElementError(
      `The ${context.cluster.wording.scope} has a monitor on ${context.cluster.address} whose unreviewed changes are secret, so this one cannot take them over. If this is that monitor under a new name, give it an alias. Otherwise, ${reviewFirst(context.cluster.wording)}.`,
    );
  }
  const state = { ...declared, ...values } as State;
  return { id: MONITOR_ID, state, seenAt: values.seenAt as number | undefined };
}

export function cannotTakeOver({ cluster: { wording } }: Context<State>): ElementError {
  return new ElementError(
    `The event log does not reach back to ${wording.field("reviewedUntil")}, and the ${wording.scope}'s state cannot be read. So an earlier monitor may have unreviewed changes that this one would drop. ${wording.readState}`,
  );
}
