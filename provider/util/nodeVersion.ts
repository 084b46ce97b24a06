/** An older Node loads the code, and then fails at some method that it lacks, perhaps in the middle of an apply. */
const OLDEST_MAJOR_VERSION = 20;

/** Why this process's Node will not do, if it is too old. */
export function whyNodeIsTooOld(): string | undefined {
  if (parseInt(process.versions.node) >= OLDEST_MAJOR_VERSION) return undefined;
  return `Node ${process.versions.node} is too old for pulumi-netapp-element. Put Node 20.19, or 22.12 or later, first on the PATH.`;
}
