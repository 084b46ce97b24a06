import { setMaxListeners } from "node:events";
import type { handleUnaryCall, UntypedServiceImplementation } from "@grpc/grpc-js";
import { PluginInfo } from "@pulumi/pulumi/proto/plugin_pb";
import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { Empty } from "google-protobuf/google/protobuf/empty_pb";
import { connectionSchema } from "../../../client/connection";
import { ElementError } from "../../../client/errors";
import { partialSettings } from "../../../cluster/settings/resolve";
import { SETTING_NAMES } from "../../../cluster/settings/sources";
import { recordCluster } from "../../../lifecycle/journalEntries";
import { omit, pick } from "../../../util/json";
import { escapeCommands } from "../../../util/quote";
import { VERSION } from "../../../util/version";
import { claimFilesOfProcess } from "../../claimFiles";
import { PulumiOperation } from "../call";
import { findCliCommand, findCliStart } from "../cliCommand";
import { pulumiJournal } from "../process";
import { asConfig, providerSources } from "../settings";
import { parseUrn } from "../urn";
import { leavesResourcesOut } from "./deleteGuard";
import { EngineLog } from "./engineLog";
import { toStatus } from "./errors";
import { PluginHost } from "./host";
import { packageSchema } from "./schema";
import { fromStruct, toStruct } from "./values";

/** `clusters` holds passwords too. */
const ALWAYS_SECRET = [...SETTING_NAMES.filter((name) => connectionSchema.shape[name].meta()?.secret), "clusters"];

/** Checks a provider's own inputs. It also encrypts the passwords among them, even if the program does not. */
function checkConfig(request: proto.CheckRequest): proto.CheckResponse {
  const { props, secrets } = fromStruct(request.getNews());
  const response = new proto.CheckResponse().setInputs(toStruct({ props, secrets: [...secrets, ...ALWAYS_SECRET] }));
  try {
    partialSettings({}, providerSources(props, parseUrn(request.getUrn()).name, {}));
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    response.addFailures(new proto.CheckFailure().setReason(escapeCommands(error.message)));
  }
  return response;
}

/** The methods of Pulumi's `ResourceProvider` service. gRPC answers "unimplemented" for those that are left out. */
export function providerService(engineAddress: string | undefined): UntypedServiceImplementation {
  const log = new EngineLog(engineAddress);
  const cancellation = new AbortController();
  // Every resource that waits for a retry listens to this signal.
  setMaxListeners(0, cancellation.signal);
  let configured: PluginHost | undefined;

  function configure(request: proto.ConfigureRequest): proto.ConfigureResponse {
    const { props, secrets } = fromStruct(request.getArgs());
    const sources = providerSources(props, request.getName() ?? "", process.env);
    const warn = (text: string): void => {
      log.for()("warning", text);
    };
    const claimExchange = claimFilesOfProcess(engineAddress, warn);
    const journal = pulumiJournal({
      config: sources.provider === undefined ? asConfig(props) : {},
      secretInputs: omit(pick(props, secrets), ALWAYS_SECRET),
      refusesDeletes: () => leavesResourcesOut(findCliCommand()),
    });
    const operation = new PulumiOperation(sources, log.for(), {
      signal: cancellation.signal,
      claimExchange,
      journal,
      findStart: findCliStart,
    });
    // A plan that only deletes makes no further call.
    if (journal) recordCluster(operation, {});
    configured = new PluginHost(operation, log, engineAddress === undefined ? undefined : findCliCommand);
    return new proto.ConfigureResponse().setAcceptsecrets(true).setSupportspreview(true);
  }

  function host(): PluginHost {
    if (configured) return configured;
    throw new ElementError("The engine has not configured the provider.");
  }

  function unary<Request, Response>(
    handle: (request: Request) => Response | Promise<Response>,
  ): handleUnaryCall<Request, Response> {
    return ({ request }, respond) => {
      Promise.resolve(request)
        .then(handle)
        .finally(() => log.flush())
        .then(
          (response) => {
            respond(null, response);
          },
          (error: unknown) => {
            respond(toStatus(error));
          },
        );
    };
  }

  return {
    getPluginInfo: unary(() => new PluginInfo().setVersion(VERSION)),
    getSchema: unary(() => new proto.GetSchemaResponse().setSchema(JSON.stringify(packageSchema()))),
    checkConfig: unary(checkConfig),
    // New settings never replace a provider, because that would replace all its resources. The engine compares the
    // settings itself, and each resource finds out whether they still lead to its cluster.
    diffConfig: unary(() => new proto.DiffResponse().setChanges(proto.DiffResponse.DiffChanges.DIFF_UNKNOWN)),
    configure: unary(configure),
    check: unary((request: proto.CheckRequest) => host().check(request)),
    diff: unary((request: proto.DiffRequest) => host().diff(request)),
    create: unary((request: proto.CreateRequest) => host().create(request)),
    read: unary((request: proto.ReadRequest) => host().read(request)),
    update: unary((request: proto.UpdateRequest) => host().update(request)),
    delete: unary((request: proto.DeleteRequest) =>
      host()
        .delete(request)
        .then(() => new Empty()),
    ),
    invoke: unary((request: proto.InvokeRequest) => host().invoke(request)),
    // The engine also sends this at the end of each run, while it still takes messages.
    cancel: unary(() => {
      cancellation.abort();
      configured?.operation.end();
      return new Empty();
    }),
  };
}
