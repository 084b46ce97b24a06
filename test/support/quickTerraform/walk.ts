/**
 * Runs each step once those in its `after` have succeeded, and at most `parallelism` at a time. A step's `run` resolves to
 * whether it succeeded. A failure stops only the steps that come after it.
 */
export async function walk(steps, parallelism) {
  const running = new Set();
  const outcomes = new Map();

  async function runInTurn(step) {
    if (!(await Promise.all(step.after.map(outcomeOf))).every(Boolean)) return false;
    while (running.size >= parallelism) await Promise.race(running);
    const outcome = step.run().finally(() => running.delete(outcome));
    running.add(outcome);
    return outcome;
  }

  function outcomeOf(step) {
    if (!outcomes.has(step)) outcomes.set(step, runInTurn(step));
    return outcomes.get(step);
  }

  await Promise.all(steps.map(outcomeOf));
}
