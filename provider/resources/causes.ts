// Finding the call in the event log that caused a difference. Naming the wrong person is worse than naming nobody, so
// every doubt ends in no answer.
import { CLOCK_TOLERANCE_MS } from "../cluster/clock";
import type { LoggedCall } from "../cluster/eventLog";
import type { History } from "../schema/drift";
import type { Props } from "../util/json";

/**
 * What a call of each method does to one value. The answer is `true` if the call leaves the value that the cluster has
 * now, `false` if it leaves another, and `undefined` if it does not touch the value.
 */
export type Effects = Partial<Record<string, (params: Props, call: LoggedCall) => boolean | undefined>>;

/** The log does not lead to the present value, so either it lacks a call or the effects are not this cluster's. */
const IMPOSSIBLE = Symbol("impossible");

const effectOf = (effects: Effects, { method }: LoggedCall): Effects[string] =>
  Object.hasOwn(effects, method) ? effects[method] : undefined;

/** Goes back through the calls that left the present value, to the first of them. */
function trace(
  { calls, seenAt = 0, isComplete }: History,
  effects: Effects,
): LoggedCall | typeof IMPOSSIBLE | undefined {
  const wasSeen = ({ time }: LoggedCall): boolean => time !== undefined && time.getTime() < seenAt - CLOCK_TOLERANCE_MS;
  let first: LoggedCall | undefined;
  for (const call of calls) {
    const effect = effectOf(effects, call);
    if (!effect) continue;
    if (first && !wasSeen(first) && wasSeen(call)) return first;
    // A call whose parameters the log does not show may have done anything.
    if (!call.params) return undefined;
    const leavesValue = effect(call.params, call);
    if (leavesValue === false) return first ?? IMPOSSIBLE;
    if (leavesValue) first = call;
  }
  // A call that has dropped out of the log may have made the change, and the first that is left only repeated it.
  return isComplete ? (first ?? IMPOSSIBLE) : undefined;
}

/**
 * The call that changed a value to what it is now. Whoever sent the same value later has changed nothing. Where no
 * document says what a call does, give each reading. Those that fit the log must agree.
 */
export function findChange(history: History, ...readings: Effects[]): LoggedCall | undefined {
  const answers = new Set(readings.map((effects) => trace(history, effects)).filter((answer) => answer !== IMPOSSIBLE));
  return answers.size === 1 ? [...answers][0] : undefined;
}

/** The log from the latest call that began an object's life. What came before concerned another object. */
export function since(history: History, isStart: (call: LoggedCall) => boolean): History {
  const start = history.calls.findIndex(isStart);
  return start < 0 ? history : { ...history, calls: history.calls.slice(0, start + 1), isComplete: true };
}

/** The latest call of a method that passes the test. It is for what cannot be done twice, such as making an object. */
export function findLatest(
  calls: LoggedCall[],
  method: string,
  test: (params: Props) => boolean,
): LoggedCall | undefined {
  const latest = calls.find((call) => call.method === method && (!call.params || test(call.params)));
  return latest?.params && latest;
}
