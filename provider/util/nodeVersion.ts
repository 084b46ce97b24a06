/**
 * Why this Node will not do, if it is outside the package's `engines`. It would load the code, and then fail at some method
 * that it lacks, perhaps in the middle of an apply.
 */
export function whyNodeIsTooOld(version = process.versions.node): string | undefined {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return undefined;
  return `Node ${version} is too old for pulumi-netapp-element. Put Node 20.19, or 22.12 or later, first on the PATH.`;
}
