// A cluster may log a call's arrival before it checks the login. So an arrival waits for a failed login that would undo it. The two
// lines may come in any order and in any two files, and are matched by their times.
import { cached } from "../../../provider/util/cached";
import { copyOf } from "./activity";

/** A failure is logged at most this long after its call has arrived. */
const FAILURE_FOLLOWS_MS = 2000;

/** Two threads may stamp their lines this far out of order. An arrival that is later than that is a new try, which may succeed. */
const DISORDER_MS = 10;

/** What waits is weighed, to bound its memory. A time in a run weighs 1. */
const RUN_WEIGHT = 20;
const FAILURE_WEIGHT = 5;

/** Calls that differ only in their times. They are kept as numbers, because millions of objects would cost time and memory. */
interface Run<Call> {
  call: Call;
  times: number[];
}

/** A try to log in. Its address is empty if the line does not show it. */
interface Login {
  name: string;
  ip: string;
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
function undoArrival(time: number, runs: Run<unknown>[]): boolean {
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
  /** The runs by name, and then by address. */
  private runs = new Map<string, Map<string, Run<Call>[]>>();
  private failures: Login[] = [];
  private weight = 0;

  /** `capacity` is the most weight that waits. `onCall` gets each call that no failure has undone. */
  constructor(
    private readonly capacity: number,
    private readonly isAlike: (a: Call, b: Call) => boolean,
    private readonly onCall: (call: Call, time: number) => void,
  ) {}

  addArrival({ name, ip, time }: Login, call: Call): void {
    const run = this.runsOf(name, ip).find((each) => this.isAlike(each.call, call));
    if (run) run.times.push(time);
    else this.addRun(copyOf(name), copyOf(ip), { call: structuredClone(call), times: [time] });
    this.grow(1);
  }

  addFailure(failure: Login): void {
    this.failures.push(failure);
    this.grow(FAILURE_WEIGHT);
  }

  finish(): void {
    this.settle(0);
  }

  private runsOf(name: string, ip: string): Run<Call>[] {
    return this.runs.get(name)?.get(ip) ?? [];
  }

  private addRun(name: string, ip: string, run: Run<Call>): void {
    const byAddress = cached(this.runs, name, () => new Map<string, Run<Call>[]>());
    cached(byAddress, ip, (): Run<Call>[] => []).push(run);
    this.weight += RUN_WEIGHT;
  }

  private grow(weight: number): void {
    this.weight += weight;
    if (this.weight >= this.capacity) this.settle(this.capacity / 4);
  }

  /** The runs share the room. Each keeps its newest times, because those decide when its user was last seen. */
  private settle(room: number): void {
    const all = [...this.runs].flatMap(([name, byAddress]) =>
      [...byAddress].flatMap(([ip, runs]) => runs.map((run) => ({ name, ip, run }))),
    );
    for (const { run } of all) run.times.sort((a, b) => a - b);
    const unmatched = this.failures.filter(
      ({ name, ip, time }) => !undoArrival(time, [...this.runsOf(name, ip), ...this.runsOf(name, "")]),
    );
    this.failures = unmatched.slice(Math.max(0, unmatched.length - Math.floor(room / FAILURE_WEIGHT)));
    this.weight = this.failures.length * FAILURE_WEIGHT;

    this.runs = new Map();
    const share = Math.floor(room / all.length) - RUN_WEIGHT;
    for (const { name, ip, run } of all) {
      for (const time of run.times.splice(0, run.times.length - share)) this.onCall(run.call, time);
      if (run.times.length > 0) this.addRun(name, ip, run);
      this.weight += run.times.length;
    }
  }
}
