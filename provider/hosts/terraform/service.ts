import type { Cli } from "./guard";
import type { TerraformHost } from "./host";
import type { Request, Service } from "./protocol";

/** The CLI starts a process for each phase of a run, so each call loads only the code that it needs. */
export function providerService(cli: Cli | undefined): Service {
  const stopping = new AbortController();
  let host: Promise<TerraformHost> | undefined;
  const onHost = (method: keyof TerraformHost) => async (request: Request) => {
    host ??= import("./host.js").then(({ TerraformHost }) => new TerraformHost(cli, stopping.signal));
    return (await host)[method](request);
  };
  return {
    GetProviderSchema: async () => (await import("./schema.js")).providerSchema(),
    ValidateProviderConfig: onHost("validateSettings"),
    ValidateResourceConfig: onHost("validate"),
    // The schema says all there is to say of a data source's arguments.
    ValidateDataResourceConfig: () => ({}),
    // The row has one version, and the CLI reads its JSON by the schema. The private bytes have their own (codec.ts).
    UpgradeResourceState: ({ rawState }) => ({ state: { json: rawState?.json } }),
    ConfigureProvider: onHost("configure"),
    ReadResource: onHost("read"),
    PlanResourceChange: onHost("plan"),
    ApplyResourceChange: onHost("apply"),
    ImportResourceState: onHost("import"),
    ReadDataSource: onHost("readDataSource"),
    StopProvider() {
      stopping.abort();
      return {};
    },
  };
}
