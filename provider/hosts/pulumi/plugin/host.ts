import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { ElementError } from "../../../client/errors";
import { TARGET } from "../../../cluster/settings/sources";
import { warnOfFoundDrift } from "../../../lifecycle/drift";
import { type Plan, planChange, planCreate } from "../../../lifecycle/plan";
import { LOOKUPS, RESOURCES } from "../../../resources";
import { runLookup } from "../../../schema/lookup";
import { digest } from "../../../util/digest";
import { omit, pick, type Props } from "../../../util/json";
import { exceededLimit } from "../../../util/limits";
import { openCall, type PulumiCall, type PulumiOperation } from "../call";
import { check } from "../check";
import type { CliCommand } from "../cliCommand";
import { decode, isAlwaysSecret, peek } from "../codec";
import { CUSTOM_TIMEOUTS_WARNING } from "../customTimeouts";
import { diff } from "../diff";
import { type Marked, markFound } from "../marks";
import { find, refresh } from "../read";
import { parseUrn, pluginType, qualifiedName } from "../urn";
import { create, remove, update } from "../write";
import { withDefaults, withoutDefaults } from "./defaults";
import { DeleteGuard } from "./deleteGuard";
import { toDiffResponse } from "./detailedDiff";
import type { EngineLog } from "./engineLog";
import { ResourceFailure } from "./errors";
import { Imports, UNDECLARED } from "./imports";
import { fromStruct, toStruct } from "./values";

interface Incoming {
  urn: string;
  news?: Marked;
  olds?: Marked;
  ignoreChanges?: string[];
  isReadOnly?: boolean;
  /** The seconds that the `customTimeouts` option gives this call, or 0. */
  timeout?: number;
}

/** The engine prints the value of a property that fails a check. An unknown property may be a misspelt password. */
const mayPrint = (call: PulumiCall, property: string, inputs: Props): boolean =>
  call.definition.fields.includes(property) &&
  !isAlwaysSecret(call.definition, property) &&
  !exceededLimit(inputs[property]);

const plannedOutputs = (call: PulumiCall, { inputs, outputs }: Plan, news: Props): Marked =>
  markFound(call, { ...outputs, ...inputs, ...pick(news, TARGET) });

/** Serves the lifecycle through Pulumi's plugin protocol, for one configured provider. */
export class PluginHost {
  private readonly guard: DeleteGuard;
  private readonly imports: Imports;

  constructor(
    readonly operation: PulumiOperation,
    private readonly log: EngineLog,
    findCommand?: () => CliCommand | undefined,
  ) {
    this.guard = new DeleteGuard(findCommand);
    this.imports = new Imports(findCommand);
  }

  check(request: proto.CheckRequest): Promise<proto.CheckResponse> {
    const [urn, olds, news] = [request.getUrn(), fromStruct(request.getOlds()), fromStruct(request.getNews())];
    return this.serve({ urn, olds, news }, (call) => {
      this.guard.noteDeclared(call);
      const oldInputs = Object.keys(olds.props).length > 0 ? olds.props : this.imports.inputs.get(urn);
      const result = check(call, oldInputs && withDefaults(call.definition, oldInputs), omit(news.props, [UNDECLARED]));
      const failures = result.failures.map(({ property = "", reason }) =>
        new proto.CheckFailure().setProperty(mayPrint(call, property, news.props) ? property : "").setReason(reason),
      );
      return new proto.CheckResponse()
        .setInputs(toStruct(withoutDefaults(call.definition, result, news.props)))
        .setFailuresList(failures);
    });
  }

  diff(request: proto.DiffRequest): Promise<proto.DiffResponse> {
    const [olds, news] = [fromStruct(request.getOlds()), fromStruct(request.getNews())];
    const incoming = { urn: request.getUrn(), olds, news, ignoreChanges: request.getIgnorechangesList() };
    return this.serve(incoming, async (call) => {
      const result = await diff(call, request.getId(), olds.props, withDefaults(call.definition, news.props));
      const { replaces } = result.plan;
      if (replaces.length > 0) this.guard.noteDeclared(call);
      // The engine's own advice is to take the import option out, and the next `up` would then replace the object.
      if (this.imports.inputs.has(incoming.urn) && replaces.length > 0) {
        throw new ElementError(
          `The imported object and the program differ in ${replaces.join(" and ")}. Correct the import option or the program.`,
        );
      }
      if (result.hasNewAddress && replaces.length === 0) {
        call.report.info(
          "its cluster has a new address. `pulumi up` will check that it is the same cluster, and fail if it is not.",
        );
      }
      return toDiffResponse(call, result, this.imports.isMarked(incoming.urn));
    });
  }

  create(request: proto.CreateRequest): Promise<proto.CreateResponse> {
    const news = fromStruct(request.getProperties());
    return this.serve({ urn: request.getUrn(), news, timeout: request.getTimeout() }, async (call) => {
      const inputs = withDefaults(call.definition, news.props);
      const { id, outputs } = request.getPreview()
        ? { id: "", outputs: plannedOutputs(call, planCreate(call, inputs), inputs) }
        : await create(call, inputs);
      return new proto.CreateResponse().setId(id).setProperties(toStruct(outputs));
    });
  }

  read(request: proto.ReadRequest): Promise<proto.ReadResponse> {
    const [urn, id, olds] = [request.getUrn(), request.getId(), fromStruct(request.getProperties())];
    const news = fromStruct(request.getInputs());
    // The inputs of a `get` are no more than its arguments.
    const isReadOnly = Object.keys(omit(news.props, TARGET)).length === 0;
    return this.serve({ urn, olds, news, isReadOnly }, async (call) => {
      const isInState = peek(olds.props).cluster !== undefined;
      const { result, drift } = isInState
        ? await refresh(call, id, olds.props)
        : { result: await find(call, id, olds.props, { instance: digest(call.key), wasImported: true }) };
      if (!result && drift) warnOfFoundDrift(call, drift);
      if (!result) return new proto.ReadResponse();
      if (!isInState) this.imports.inputs.set(urn, result.inputs.props);
      const inputs = isInState && isReadOnly ? news : withoutDefaults(call.definition, result.inputs, news.props);
      const mark = this.imports.isMarked(urn) ? { [UNDECLARED]: true } : pick(news.props, [UNDECLARED]);
      return new proto.ReadResponse()
        .setId(result.id)
        .setProperties(toStruct(result.outputs))
        .setInputs(toStruct({ ...inputs, props: { ...inputs.props, ...mark } }));
    });
  }

  update(request: proto.UpdateRequest): Promise<proto.UpdateResponse> {
    const [olds, news] = [fromStruct(request.getOlds()), fromStruct(request.getNews())];
    const incoming = { urn: request.getUrn(), olds, news, ignoreChanges: request.getIgnorechangesList() };
    return this.serve({ ...incoming, timeout: request.getTimeout() }, async (call) => {
      const [state, inputs] = [olds.props, withDefaults(call.definition, news.props)];
      const outputs = request.getPreview()
        ? plannedOutputs(call, planChange(call, decode(call.definition, request.getId(), state), inputs), inputs)
        : (await update(call, request.getId(), state, inputs)).outputs;
      return new proto.UpdateResponse().setProperties(toStruct(outputs));
    });
  }

  delete(request: proto.DeleteRequest): Promise<void> {
    const olds = fromStruct(request.getProperties());
    const isUndeclared = UNDECLARED in fromStruct(request.getOldInputs()).props;
    return this.serve({ urn: request.getUrn(), olds, timeout: request.getTimeout() }, async (call) => {
      if (isUndeclared) {
        call.report.warn("left on the cluster, because no program has declared it since its import.");
        return;
      }
      this.guard.checkDelete(call, decode(call.definition, request.getId(), olds.props));
      await remove(call, request.getId(), olds.props);
    });
  }

  async invoke(request: proto.InvokeRequest): Promise<proto.InvokeResponse> {
    const lookup = LOOKUPS.find(({ name }) => pluginType(name) === request.getTok());
    if (!lookup) throw new ElementError(`This version of the plugin has no function ${request.getTok()}.`);
    const props = await runLookup(lookup, this.operation.clusters, fromStruct(request.getArgs()).props);
    return new proto.InvokeResponse().setReturn(toStruct({ props, secrets: [] }));
  }

  private async serve<T>(
    { urn, news, olds, ignoreChanges = [], isReadOnly, timeout = 0 }: Incoming,
    work: (call: PulumiCall) => T | Promise<T>,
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
      wasJustImported: this.imports.inputs.has(urn),
      isReadOnly,
      ignoreChanges,
      secretInputs: news?.secrets ?? [],
      secretOutputs: olds?.secrets ?? [],
    };
    const call = openCall(definition, this.operation, request, [news?.props ?? {}, olds?.props ?? {}]);
    if (timeout > 0) call.report.warn(CUSTOM_TIMEOUTS_WARNING);
    try {
      return await work(call);
    } catch (error) {
      throw error instanceof ElementError ? new ResourceFailure(error, call) : error;
    }
  }
}
