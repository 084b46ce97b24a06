/**
 * A cluster can answer "done" to a write that it carried out differently. Reading back every write would double the
 * requests. So for each risk, only the operation's first write with that risk is read back. If that one went wrong, all
 * later ones are read back too. A write that never works is soon the only one left in the plan, and so is caught.
 */
export class WriteVerifier {
  private readonly verdicts = new Map<string, Promise<boolean>>();

  /** Resolves to whether the write worked. `readBack` is not called if earlier writes have passed all its risks. */
  async verify(risks: string[], readBack: () => Promise<boolean>): Promise<boolean> {
    const earlier = risks.flatMap((risk) => this.verdicts.get(risk) ?? []);
    if (earlier.length === risks.length && (await Promise.all(earlier)).every(Boolean)) return true;
    const verdict = readBack();
    const settled = verdict.catch(() => false);
    for (const risk of risks) if (!this.verdicts.has(risk)) this.verdicts.set(risk, settled);
    return verdict;
  }
}
