// Tells a review what has come of each write. The plan has told it the effects, so this names only those that end otherwise
// than the write as a whole.
import { WriteWatch } from "../client/writeWatch";
import { type Effect, type LoggedEffect, topicOf } from "../cluster/change";
import type { Outcomes } from "../schema/context";
import type { Call } from "./call";
import type { WriteEntry, WriteOutcome } from "./journal";
import { recordDifferences } from "./journalEntries";
import type { Stored } from "./stored";

const failureOf = ({ mayHaveWritten }: WriteWatch): WriteOutcome => (mayHaveWritten ? "unknown" : "failed");

class WriteRecord implements Outcomes {
  readonly exceptions: WriteEntry["exceptions"] = {};
  readonly accepted: LoggedEffect[] = [];
  isConfirmed = false;

  confirm(): void {
    this.isConfirmed = true;
  }

  needless(effect: Effect): void {
    this.exceptions[topicOf(effect)] = "needless";
  }

  accept(changes: LoggedEffect[]): void {
    this.accepted.push(...changes);
  }

  async separately(effect: Effect, write: () => Promise<void>): Promise<void> {
    const watch = new WriteWatch();
    try {
      await watch.run(write);
      this.exceptions[topicOf(effect)] = watch.mayHaveWritten ? "done" : "skipped";
    } catch (error) {
      this.exceptions[topicOf(effect)] = failureOf(watch);
      throw error;
    }
  }
}

const records = new WeakMap<Call, WriteRecord>();

/** Outside a review, nobody reads what this hears. */
export const outcomesOf = (call: Call): Outcomes => records.get(call) ?? new WriteRecord();

export function recordAccepted(call: Call, stored: Stored): void {
  const logged = records.get(call)?.accepted ?? [];
  if (logged.length > 0)
    recordDifferences(call, stored, [], new Map(), { scope: "write", accepted: { drift: [], logged } });
}

/** Runs a create, an update or a delete. `toDelete` is the resource that a delete is for. */
export async function recordingOutcome<T>(call: Call, write: () => Promise<T>, toDelete?: Stored): Promise<T> {
  const { journal } = call.operation;
  if (!journal) return write();
  const [watch, record] = [new WriteWatch(), new WriteRecord()];
  records.set(call, record);
  const deleted = toDelete && { id: toDelete.id, cluster: toDelete.cluster.address };
  const entry = { type: "write", stepKey: call.stepKey, deleted, exceptions: record.exceptions } as const;
  // This entry stands if the process is killed.
  let outcome: WriteOutcome = "unknown";
  journal({ ...entry, outcome });
  try {
    const result = await watch.run(write);
    // A resource that has no object, such as the monitor, takes effect by being in state.
    outcome = watch.mayHaveWritten || !call.definition.find ? "done" : "needless";
    return result;
  } catch (error) {
    outcome = record.isConfirmed ? "done" : failureOf(watch);
    throw error;
  } finally {
    try {
      journal({ ...entry, outcome });
    } catch {
      // The host must still get to save what the write has done.
    }
  }
}
