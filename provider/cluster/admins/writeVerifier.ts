/**
 * A cluster can answer "done" to a write that it carried out differently. Reading back every write would double the
 * requests, so only the run's first write with each trait is read back, and every later one if that went wrong. A
 * write that never takes is soon the only one left in the plan, and so is caught.
 */
export class WriteVerifier {
  private readonly verdicts = new Map<string, Promise<boolean>>();

  /** Resolves to whether the write held, which `inspect` finds out unless all its traits have passed already. */
  async held(traits: string[], inspect: () => Promise<boolean>): Promise<boolean> {
    const earlier = traits.flatMap((trait) => this.verdicts.get(trait) ?? []);
    if (earlier.length === traits.length && (await Promise.all(earlier)).every(Boolean)) return true;
    const verdict = inspect();
    const settled = verdict.catch(() => false);
    for (const trait of traits) if (!this.verdicts.has(trait)) this.verdicts.set(trait, settled);
    return verdict;
  }
}
