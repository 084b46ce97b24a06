// One process of the provider, as the CLI sees it. It runs in the test's own process.
import { setTimeout as sleep } from "node:timers/promises";
import { providerService } from "../../../provider/hosts/terraform/service";
import { asProviderProcess } from "../providerInProcess";
import { evaluate, RESOURCE_SCHEMAS, SETTINGS_SCHEMA } from "./configuration";
import { isError, Stopped } from "./diagnostics";
import { decodeRow, encodeRow } from "./values";

/** The provider tells an earlier process's claims from its own by a clock of whole milliseconds. */
const START_UP_MS = 4;

export const typeOf = (address) => address.split(".")[0];
export const schemaOf = (address) => RESOURCE_SCHEMAS[typeOf(address)];

/** An instance is a resource's row and its private bytes. */
const instanceIn = (response, address) => ({
  row: decodeRow(response.state, schemaOf(address)),
  private: response.private,
});

class Provider {
  constructor(cli, diagnostics) {
    this.service = providerService(cli);
    this.diagnostics = diagnostics;
  }

  /** `rows` are the members of the request that hold a row of the resource. */
  async send(method, address, rows, more) {
    const encoded = Object.entries(rows).map(([name, row]) => [name, encodeRow(row, schemaOf(address))]);
    const request = { type: address && typeOf(address), ...Object.fromEntries(encoded), ...more };
    const { diagnostics = [], ...response } = await this.service[method](request);
    this.diagnostics.add(diagnostics, address);
    return { ...response, hasFailed: diagnostics.some(isError) };
  }

  async call(...args) {
    const response = await this.send(...args);
    if (response.hasFailed) throw new Stopped();
    return response;
  }

  sendSettings(method, settings, variable) {
    const config = encodeRow(evaluate(settings, SETTINGS_SCHEMA, variable), SETTINGS_SCHEMA);
    return this.call(method, undefined, {}, { config });
  }

  /** Resolves to whether the provider has accepted its settings. */
  configure(settings, variable) {
    return this.diagnostics.attempt(undefined, async () => {
      await this.sendSettings("ValidateProviderConfig", settings, variable);
      await this.sendSettings("ConfigureProvider", settings, variable);
    });
  }

  validate(address, config) {
    return this.call("ValidateResourceConfig", address, { config }, { client: { allowsWriteOnly: true } });
  }

  async import(address, id) {
    const { imported } = await this.call("ImportResourceState", address, {}, { id });
    return instanceIn(imported[0], address);
  }

  async read(address, prior) {
    return instanceIn(
      await this.call("ReadResource", address, { prior: prior.row }, { private: prior.private }),
      address,
    );
  }

  async plan(address, prior, config) {
    const response = await this.call(
      "PlanResourceChange",
      address,
      { prior: prior.row, config },
      { private: prior.private },
    );
    return { ...instanceIn(response, address), replaces: (response.replaces ?? []).map(({ steps }) => steps[0].name) };
  }

  /** The CLI shows the warnings of this second call only if it fails. */
  async planReplacement(address, prior, config) {
    const earlier = new Set(this.diagnostics.list);
    const planned = await this.plan(address, prior, config);
    this.diagnostics.list = this.diagnostics.list.filter((each) => earlier.has(each) || each.address !== address);
    return planned;
  }

  /** A failed apply may have a result too. */
  async apply(address, prior, planned, config) {
    const rows = { prior: prior.row, planned: planned.row, config };
    const response = await this.send("ApplyResourceChange", address, rows, { private: planned.private });
    return { ...instanceIn(response, address), hasFailed: response.hasFailed };
  }
}

/** Gives `work` a new provider, as the CLI starts a new process for each phase. */
export async function withProvider({ cli, env }, diagnostics, work) {
  if (cli.command.name !== "plan") await sleep(START_UP_MS);
  const provider = new Provider(cli, diagnostics);
  return asProviderProcess(env, () => work(provider)).finally(() => provider.service.StopProvider({}));
}
