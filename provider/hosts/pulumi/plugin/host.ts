import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { ElementError } from "../../../client/errors";
import { check } from "../../../lifecycle/check";
import { diff } from "../diff";
import { warnOfFoundDrift } from "../../../lifecycle/drift";
import { runLookup } from "../../../schema/lookup";
import type { Operation } from "../../../lifecycle/operation";
import { predictOutputs } from "./predict";
import { find, refresh } from "../../../lifecycle/read";
import { remove } from "../../../lifecycle/remove";
import { type Marked, Resource } from "../call";
import { TARGET } from "../../../cluster/settings/sources";
import { type Outputs } from "../codec";
import { create, update } from "../../../lifecycle/write";
import { LOOKUPS, RESOURCES } from "../../../resources";
import { CUSTOM_TIMEOUTS_WARNING } from "../customTimeouts";
import { omit, type Props } from "../../../util/json";
import { exceededLimit } from "../../../util/limits";
import { parseUrn, pluginType, qualifiedName } from "../urn";
import { withDefaults, withoutDefaults } from "./defaults";
import { toDiffResponse } from "./detailedDiff";
import type { EngineLog } from "./engineLog";
import { ResourceFailure } from "./errors";
import { fromStruct, toStruct } from "./values";

interface Call {
  urn: string;
  news?: Marked;
  olds?: Marked;
  ignoreChanges?: string[];
  isReadOnly?: boolean;
  /** The seconds that the `customTimeouts` option gives this call, or 0. */
  timeout?: number;
}

/** The engine prints the value of a property that fails a check. An unknown property may be a misspelt password. */
const mayPrint = (resource: Resource, property: string, inputs: Props): boolean =>
  resource.fields.includes(property) && !resource.isAlwaysSecret(property) && !exceededLimit(inputs[property]);

/** Serves the lifecycle through Pulumi's plugin protocol, for one configured provider. */
export class PluginHost {
  /** By URN, the inputs that an import has read. The check that follows gets no old inputs from the engine. */
  private readonly imported = new Map<string, Props>();

  constructor(
    private readonly operation: Operation,
    private readonly log: EngineLog,
  ) {}

  check(request: proto.CheckRequest): Promise<proto.CheckResponse> {
    const [urn, olds, news] = [request.getUrn(), fromStruct(request.getOlds()), fromStruct(request.getNews())];
    return this.serve({ urn, olds, news }, (resource) => {
      const oldInputs = Object.keys(olds.props).length > 0 ? olds.props : this.imported.get(urn);
      const result = check(resource, oldInputs && withDefaults(resource, oldInputs), news.props);
      const failures = result.failures.map(({ property = "", reason }) =>
        new proto.CheckFailure()
          .setProperty(mayPrint(resource, property, news.props) ? property : "")
          .setReason(reason),
      );
      return new proto.CheckResponse()
        .setInputs(toStruct(withoutDefaults(resource, result, news.props)))
        .setFailuresList(failures);
    });
  }

  diff(request: proto.DiffRequest): Promise<proto.DiffResponse> {
    const [olds, news] = [fromStruct(request.getOlds()), fromStruct(request.getNews())];
    const call = { urn: request.getUrn(), olds, news, ignoreChanges: request.getIgnorechangesList() };
    return this.serve(call, async (resource) => {
      const result = await diff(resource, request.getId(), olds.props as Outputs, withDefaults(resource, news.props));
      // The engine's own advice is to take the import option out, and the next `up` would then replace the object.
      if (this.imported.has(call.urn) && result.replaces.length > 0) {
        throw new ElementError(
          `The imported object and the program differ in ${result.replaces.join(" and ")}. If this is an \`up\` that has put the wrong object into state, first take it out with \`pulumi state delete\`, or the next \`up\` deletes it from the cluster. Then correct the import option or the program.`,
        );
      }
      if (result.hasNewAddress && result.replaces.length === 0) {
        resource.info(
          "its cluster has a new address. `pulumi up` will check that it is the same cluster, and fail if it is not.",
        );
      }
      return toDiffResponse(resource, result);
    });
  }

  create(request: proto.CreateRequest): Promise<proto.CreateResponse> {
    const news = fromStruct(request.getProperties());
    return this.serve({ urn: request.getUrn(), news, timeout: request.getTimeout() }, async (resource) => {
      const inputs = withDefaults(resource, news.props);
      const { id, outputs } = request.getPreview()
        ? { id: "", outputs: predictOutputs(resource, undefined, inputs) }
        : await create(resource, inputs);
      return new proto.CreateResponse().setId(id).setProperties(toStruct(outputs));
    });
  }

  read(request: proto.ReadRequest): Promise<proto.ReadResponse> {
    const [urn, id, olds] = [request.getUrn(), request.getId(), fromStruct(request.getProperties())];
    const news = fromStruct(request.getInputs());
    // The inputs of a `get` are no more than its arguments.
    const isReadOnly = Object.keys(omit(news.props, TARGET)).length === 0;
    return this.serve({ urn, olds, news, isReadOnly }, async (resource) => {
      const isInState = olds.props.__cluster !== undefined;
      const { result, drift } = isInState
        ? await refresh(resource, id, olds.props as Outputs)
        : { result: await find(resource, id, olds.props) };
      if (!result && drift) warnOfFoundDrift(resource, drift);
      if (!result) return new proto.ReadResponse();
      if (!isInState) this.imported.set(urn, result.inputs.props);
      return new proto.ReadResponse()
        .setId(result.id)
        .setProperties(toStruct(result.outputs))
        .setInputs(toStruct(isInState && isReadOnly ? news : withoutDefaults(resource, result.inputs, news.props)));
    });
  }

  update(request: proto.UpdateRequest): Promise<proto.UpdateResponse> {
    const [olds, news] = [fromStruct(request.getOlds()), fromStruct(request.getNews())];
    const call = { urn: request.getUrn(), olds, news, ignoreChanges: request.getIgnorechangesList() };
    return this.serve({ ...call, timeout: request.getTimeout() }, async (resource) => {
      const [state, inputs] = [olds.props as Outputs, withDefaults(resource, news.props)];
      const outputs = request.getPreview()
        ? predictOutputs(resource, state, inputs)
        : (await update(resource, request.getId(), state, inputs)).outputs;
      return new proto.UpdateResponse().setProperties(toStruct(outputs));
    });
  }

  delete(request: proto.DeleteRequest): Promise<void> {
    const olds = fromStruct(request.getProperties());
    return this.serve({ urn: request.getUrn(), olds, timeout: request.getTimeout() }, (resource) =>
      remove(resource, request.getId(), olds.props as Outputs),
    );
  }

  async invoke(request: proto.InvokeRequest): Promise<proto.InvokeResponse> {
    const lookup = LOOKUPS.find(({ name }) => pluginType(name) === request.getTok());
    if (!lookup) throw new ElementError(`This version of the plugin has no function ${request.getTok()}.`);
    const props = await runLookup(lookup, this.operation.clusters, fromStruct(request.getArgs()).props);
    return new proto.InvokeResponse().setReturn(toStruct({ props, secrets: [] }));
  }

  private async serve<T>(
    { urn, news, olds, ignoreChanges = [], isReadOnly, timeout = 0 }: Call,
    work: (resource: Resource) => T | Promise<T>,
  ): Promise<T> {
    const parsed = parseUrn(urn);
    const definition = RESOURCES.find(({ kind }) => pluginType(kind) === parsed.type);
    if (!definition) throw new ElementError(`This version of the plugin has no resource type ${parsed.type}.`);
    const request = {
      name: qualifiedName(parsed),
      type: parsed.type,
      stack: parsed.stack,
      log: this.log.for(urn),
      // The protocol does not say whether a check or a diff is part of a preview.
      preview: true,
      wasJustImported: this.imported.has(urn),
      isReadOnly,
      ignoreChanges,
      secretInputs: news?.secrets ?? [],
      secretOutputs: olds?.secrets ?? [],
    };
    const resource = new Resource(definition, this.operation, request, [news?.props ?? {}, olds?.props ?? {}]);
    if (timeout > 0) resource.warn(CUSTOM_TIMEOUTS_WARNING);
    try {
      return await work(resource);
    } catch (error) {
      throw error instanceof ElementError ? new ResourceFailure(error, resource) : error;
    }
  }
}
