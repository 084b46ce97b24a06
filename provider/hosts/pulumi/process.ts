// How the engine starts and stops a provider's process.
import type { Journal } from "../../lifecycle/journal";
import type { Log } from "../../lifecycle/messages";
import { mapValues, type Props, tryParseJson } from "../../util/json";
import { escapeCommands } from "../../util/quote";
import { secretSettingsFrom, settingsFrom } from "../clusterSecrets";
import { journalOfProcess } from "../journalFile";

/** The engine shows what a provider writes to standard error among the stack's diagnostics. */
export const logToStderr: Log = (severity, text) => {
  process.stderr.write(`${severity === "warning" ? "warning: " : ""}${escapeCommands(text)}\n`);
};

/** The address of the engine's own gRPC server. The engine gives it to a provider process as the last argument. */
export const engineAddress = (): string | undefined =>
  process.argv.slice(2).findLast((arg) => /^[^-].*:\d+$/.test(arg));

/** Makes the signals by which an engine stops a provider end this process in the usual way, with its `exit` event. */
export function exitOnSignals(): void {
  // On Windows the engine sends SIGBREAK.
  for (const signal of ["SIGINT", "SIGTERM", "SIGBREAK"]) process.once(signal, () => process.exit(0));
}

interface JournalOptions {
  /** The stack's config, as far as the provider gets it. */
  config: Props;
  /** Those of the provider's inputs that the program has marked as secret. */
  secretInputs?: Props;
  refusesDeletes?: () => boolean;
}

/** The value of a config key that has several is JSON. */
function parsed(value: unknown): unknown {
  const json = typeof value === "string" ? tryParseJson(value) : undefined;
  return typeof json === "object" ? json : value;
}

/** Each run of the engine has an address of its own. */
export function pulumiJournal({ config, secretInputs, refusesDeletes }: JournalOptions): Journal | undefined {
  const journal = journalOfProcess(engineAddress(), () => ({
    engine: "pulumi",
    folder: process.cwd(),
    backend: process.env.PULUMI_BACKEND_URL,
    refusesDeletes: refusesDeletes?.(),
  }));
  if (!journal) return undefined;
  const values = mapValues(config, parsed);
  return (entry) => {
    const secrets =
      entry.type === "cluster" ? [...settingsFrom(values, entry), ...secretSettingsFrom(secretInputs, entry)] : [];
    for (const each of [...secrets, entry]) journal(each);
  };
}
