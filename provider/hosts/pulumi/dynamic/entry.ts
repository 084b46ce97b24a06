import { isJsonObject } from "../../../util/json";
import { whyNodeIsTooOld } from "../../../util/nodeVersion";
import { claimFilesOfProcess } from "../../claimFiles";
import { findCliStart } from "../cliCommand";
import { engineAddress, exitOnSignals, logToStderr, pulumiJournal } from "../process";
import { configSources } from "../settings";
import { declarationFiles } from "./declarations";
import { DynamicHost } from "./host";
import type { Provider } from "./methods";

/** The config that Pulumi's host gives to `configure`. Only `get` is documented, so the rest may be missing. */
interface Config {
  get(key: string): unknown;
  rawConfig?: unknown;
  projectName?: string;
}

function startHost(config: Config): DynamicHost {
  const problem = whyNodeIsTooOld();
  if (problem !== undefined) throw new Error(problem);
  const rawConfig = isJsonObject(config.rawConfig) ? config.rawConfig : {};
  const sources = configSources({
    get: (name: string) => config.get(`element:${name}`),
    env: process.env,
    keys: Object.keys(rawConfig),
    project: config.projectName,
  });
  const engine = engineAddress();
  const claimExchange = claimFilesOfProcess(engine, (text) => {
    logToStderr("warning", text);
  });
  // The engine ends Pulumi's host with a signal, which would otherwise leave the claim file behind.
  if (claimExchange) exitOnSignals();
  const declarations = engine === undefined ? undefined : declarationFiles(engine);
  const journal = pulumiJournal({ config: rawConfig });
  const started = new DynamicHost(
    sources,
    logToStderr,
    { claimExchange, journal, findStart: findCliStart },
    declarations,
  );
  // The engine shows what the process writes while it exits.
  process.once("exit", () => {
    started.operation.end();
  });
  return started;
}

/** One process serves all the dynamic resources of an operation. */
let host: DynamicHost | undefined;

export function providerFor(kind: string, config: Config): Provider {
  host ??= startHost(config);
  return host.provider(kind);
}
