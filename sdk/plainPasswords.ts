// With the first dynamic resource, Pulumi copies the stack's whole config into the state. It encrypts only what is a secret
// in the config, and it does so before any provider is asked. So a plain password has to be refused here.
import * as pulumi from "@pulumi/pulumi";
import { isJsonObject, tryParseJson } from "../provider/util/json";
import { quote, shellQuote } from "../provider/util/quote";
import { engineAddress, isConfigSecret } from "./engine";

const PASSWORDS = ["password", "previousPassword"];
const CLUSTERS = "element:clusters";

const plainValue = (key: string): string => (isConfigSecret(key) ? "" : (pulumi.runtime.getConfig(key) ?? ""));

/** Each password that is not a secret, as `pulumi config set` takes its key. */
function plainPasswords(): string[] {
  const ofDefault = PASSWORDS.map((name) => `element:${name}`).filter((key) => plainValue(key) !== "");
  const clusters = tryParseJson(plainValue(CLUSTERS));
  const ofNamed = Object.entries(isJsonObject(clusters) ? clusters : {}).flatMap(([cluster, settings]) =>
    PASSWORDS.filter((name) => isJsonObject(settings) && (settings[name] ?? "") !== "").map(
      (name) => `--path ${shellQuote(`${CLUSTERS}[${quote(cluster)}].${name}`)}`,
    ),
  );
  return [...ofDefault, ...ofNamed];
}

/** The config is looked at once in each run, because it is parsed anew for each key. */
const checkedRuns = new WeakSet<object>();

export function refusePlainPasswords(): void {
  const run = engineAddress() && pulumi.runtime.getMonitor();
  if (!run || checkedRuns.has(run)) return;
  const commands = plainPasswords().map((key) => `\`pulumi config set --secret ${key}\``);
  if (commands.length > 0) {
    throw new pulumi.RunError(
      `The stack's config has a password that is not a secret, which Pulumi would copy into the state as plain text. Run ${commands.join(" and ")}.`,
    );
  }
  checkedRuns.add(run);
}
