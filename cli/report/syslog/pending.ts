// A cluster may log a call's arrival before it checks the login. So an arrival waits for a failed login that would undo it. The two
// lines may come in any order and in any two files, and are matched by their times.
import { cached } from "../../../provider/util/cached";

/** A failure is logged at most this long after its call has arrived. */
const FAILURE_FOLLOWS_MS = 2000;

/** Two threads may stamp their lines this far out of order. An arrival that is later than that is a new try, which may succeed. */
const DISORDER_MS = 10;

/** What waits is weighed, to bound its memory. A time in a run weighs 1. */
const RUN_WEIGHT = 20;
const FAILURE_WEIGHT = 5;

/** Calls that differ only in their times. They are kept as numbers, because millions of objects would cost time and memory. */
interface Run<Call> {
  /** The name and the address, as a failed login has them too. */
  login: string;
  call: Call;
  times: number[];
}

interface Failure {
  /** Those that its arrival may have. */
  logins: string[];
  time: number;
}

/** How many of these rising times are at most `limit`. */
function countUpTo(times: number[], limit: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? Infinity) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Takes the last arrival before a failure out of its run, and returns whether there was one. */
function undoArrival({ time }: Failure, runs: Run<unknown>[]): boolean {
  let last: { times: number[]; index: number; time: number } | undefined;
  for (const { times } of runs) {
    const index = countUpTo(times, time + DISORDER_MS) - 1;
    const arrival = times[index] ?? -Infinity;
    if (arrival >= (last?.time ?? time - FAILURE_FOLLOWS_MS)) last = { times, index, time: arrival };
  }
  last?.times.splice(last.index, 1);
  return last !== undefined;
}

export class PendingCalls<Call> {
  private readonly runs = new Map<string, Run<Call>>();
  private failures: Failure[] = [];
  private weight = 0;

  /** `capacity` is the most weight that waits. `onCall` gets each call that no failure has undone. */
  constructor(
    private readonly capacity: number,
    private readonly onCall: (call: Call, time: number) => void,
  ) {}

  /** Adds a time to the run that has this key, and returns false if there is none. */
  extend(key: string, time: number): boolean {
    const run = this.runs.get(key);
    run?.times.push(time);
    if (run) this.grow(1);
    return run !== undefined;
  }

  start(key: string, login: string, call: Call, time: number): void {
    this.runs.set(key, { login, call, times: [time] });
    this.grow(RUN_WEIGHT);
  }

  addFailure(logins: string[], time: number): void {
    this.failures.push({ logins, time });
    this.grow(FAILURE_WEIGHT);
  }

  finish(): void {
    this.settle(0);
  }

  private grow(weight: number): void {
    this.weight += weight;
    if (this.weight >= this.capacity) this.settle(Math.floor(this.capacity / 4));
  }

  /** The runs share the room. Each keeps its newest times, because those decide when its user was last seen. */
  private settle(room: number): void {
    const byLogin = new Map<string, Run<Call>[]>();
    for (const run of this.runs.values()) {
      run.times.sort((a, b) => a - b);
      cached(byLogin, run.login, (): Run<Call>[] => []).push(run);
    }
    const runsOf = ({ logins }: Failure): Run<Call>[] => logins.flatMap((login) => byLogin.get(login) ?? []);
    const unmatched = this.failures.filter((failure) => !undoArrival(failure, runsOf(failure)));
    this.failures = unmatched.slice(Math.max(0, unmatched.length - Math.floor(room / FAILURE_WEIGHT)));
    this.weight = this.failures.length * FAILURE_WEIGHT;

    const share = Math.floor(room / this.runs.size) - RUN_WEIGHT;
    for (const [key, { call, times }] of this.runs) {
      for (const time of times.splice(0, times.length - share)) this.onCall(call, time);
      if (times.length === 0) this.runs.delete(key);
      else this.weight += times.length + RUN_WEIGHT;
    }
  }
}
