// Finding the call in the event log that caused a difference. Naming the wrong person is worse than naming nobody, so
// every doubt ends in no answer.
import type { LoggedCall } from "../cluster/eventLog";
import type { Props } from "../util/json";

/** Says from its parameters whether a call of some method concerns the property in question. */
export type Relevance = Partial<Record<string, (params: Props) => boolean>>;

/**
 * The latest call that concerns a property, provided that it `explains` the value which the cluster has now. If it does
 * not, something that the log lacks has happened since.
 */
export function latestCause(
  calls: LoggedCall[],
  relevance: Relevance,
  explains: (params: Props, call: LoggedCall) => boolean,
): LoggedCall | undefined {
  const latest = calls.find(({ method, params }) => {
    const concerns = Object.hasOwn(relevance, method) ? relevance[method] : undefined;
    // A call whose parameters the log does not show may have concerned anything.
    return concerns !== undefined && (params === undefined || concerns(params));
  });
  return latest?.params && explains(latest.params, latest) ? latest : undefined;
}

export const always = (): boolean => true;
