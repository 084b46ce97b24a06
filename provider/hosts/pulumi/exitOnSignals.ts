/** Makes the signals by which an engine stops a provider end this process in the usual way, with its `exit` event. */
export function exitOnSignals(): void {
  // On Windows the engine sends SIGBREAK.
  for (const signal of ["SIGINT", "SIGTERM", "SIGBREAK"]) process.once(signal, () => process.exit(0));
}
