/** Go's names for what Node calls otherwise. */
const GO_NAMES: Partial<Record<string, string>> = { win32: "windows", sunos: "solaris", x64: "amd64", ia32: "386" };

/** This machine's system and processor, as the engines name them. */
export function goPlatform(): { os: string; arch: string } {
  return { os: GO_NAMES[process.platform] ?? process.platform, arch: GO_NAMES[process.arch] ?? process.arch };
}
