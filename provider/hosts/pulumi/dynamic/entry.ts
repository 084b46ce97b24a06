import type { Log } from "../../../lifecycle/messages";
import { isJsonObject } from "../../../util/json";
import { claimFilesOfProcess } from "../../claimFiles";
import { engineAddress, exitOnSignals } from "../process";
import { configSources } from "../settings";
import { DynamicHost, type Provider } from "./host";

/** The config that Pulumi's host gives to `configure`. Only `get` is documented, so the rest may be missing. */
interface Config {
  get(key: string): unknown;
  rawConfig?: unknown;
  projectName?: string;
}

// The engine shows what a dynamic provider writes to standard error among the stack's diagnostics.
const log: Log = (severity, text) => {
  process.stderr.write(`${severity === "warning" ? "warning: " : ""}${text}\n`);
};

function startHost(config: Config): DynamicHost {
  const sources = configSources({
    get: (name: string) => config.get(`element:${name}`),
    env: process.env,
    keys: isJsonObject(config.rawConfig) ? Object.keys(config.rawConfig) : [],
    project: config.projectName,
  });
  const claimExchange = claimFilesOfProcess(engineAddress(), (text) => {
    log("warning", text);
  });
  // The engine ends Pulumi's host with a signal, which would otherwise leave the claim file behind.
  if (claimExchange) exitOnSignals();
  return new DynamicHost(sources, log, { claimExchange });
}

/** One process serves all the dynamic resources of an operation. */
let host: DynamicHost | undefined;

export function providerFor(kind: string, config: Config): Provider {
  host ??= startHost(config);
  return host.provider(kind);
}
