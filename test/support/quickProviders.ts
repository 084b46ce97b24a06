// The provider processes that the quick engine starts. They run in this process, behind one interface for both hosts.
// `resource` is an entry of the engine's state, or a declaration: it has a name, a kind and options.
import * as proto from "@pulumi/pulumi/proto/provider_pb";
import { Status } from "@pulumi/pulumi/proto/status_pb";
import { Struct } from "google-protobuf/google/protobuf/struct_pb";
import { DynamicHost } from "../../provider/hosts/pulumi/dynamic/host";
import { PulumiOperation } from "../../provider/hosts/pulumi/call";
import { PluginHost } from "../../provider/hosts/pulumi/plugin/host";
import { secretNames, unwrapSecrets } from "../../provider/hosts/pulumi/secretValues";

export const copy = (value) => JSON.parse(JSON.stringify(value));

/** A dynamic provider gets plain values. */
export const asInput = (value) => unwrapSecrets(copy(value));

function asResult(value) {
  const text = JSON.stringify(value, (key, item) => {
    if (item === undefined) throw new Error(`Pulumi's host cannot pass undefined, as in ${key}.`);
    return item;
  });
  return JSON.parse(text);
}

export class QuickDynamic {
  constructor(sources, log, options) {
    this.host = new DynamicHost(sources, log, options);
  }

  /** The inputs that the SDK registers. */
  registration({ name, args, opts }, dryRun) {
    return copy({
      ...args,
      __resource: name,
      __import: opts.import,
      __ignoreChanges: opts.ignoreChanges,
      __secrets: secretNames(args),
      __applying: !dryRun,
      __stack: dryRun ? undefined : "organization/test/dev",
    });
  }

  async check({ kind }, olds, news) {
    return asResult(await this.host.provider(kind).check(asInput(olds), asInput(news)));
  }

  diff({ kind }, { id, outputs }, inputs) {
    return this.host.provider(kind).diff(id, asInput(outputs), asInput(inputs));
  }

  async read({ kind, id, outputs }) {
    const { props, ...rest } = asResult(await this.host.provider(kind).read(id, asInput(outputs)));
    return { ...rest, outputs: props };
  }

  create({ kind }, inputs) {
    return this.write(this.host.provider(kind).create(asInput(inputs)));
  }

  update({ kind }, { id, outputs }, inputs) {
    return this.write(this.host.provider(kind).update(id, asInput(outputs), asInput(inputs)));
  }

  delete({ kind, id, outputs }) {
    return this.host.provider(kind).delete(id, asInput(outputs));
  }

  async write(call) {
    const { id, outs } = await call.catch((error) => {
      if (error.id) error.partial = { id: error.id, outputs: asResult(error.properties) };
      throw error;
    });
    return { id, outputs: asResult(outs) };
  }
}

const struct = (props = {}) => Struct.fromJavaScript(copy(props));
const urnOf = ({ kind, name }) => `urn:pulumi:dev::test::element:index:${kind}::${name}`;

export class QuickPlugin {
  constructor(sources, log, options) {
    // The Automation API, by which the stories meet Pulumi itself, also skips the preview.
    const findCommand = () => ({ isDestroy: false, isTargeted: false, skipsPreview: true });
    this.host = new PluginHost(new PulumiOperation(sources, log, options), { for: () => log }, findCommand);
  }

  registration({ args }) {
    return copy(args);
  }

  async check(resource, olds, news) {
    const request = new proto.CheckRequest().setOlds(struct(olds)).setNews(struct(news));
    const response = await this.call("check", resource, request);
    return {
      inputs: response.getInputs().toJavaScript(),
      failures: response.getFailuresList().map((failure) => failure.toObject()),
    };
  }

  async diff(resource, old, inputs) {
    const response = await this.call("diff", resource, this.change(new proto.DiffRequest(), resource, old, inputs));
    return {
      changes: response.getChanges() === proto.DiffResponse.DiffChanges.DIFF_SOME,
      replaces: response.getReplacesList(),
      deleteBeforeReplace: response.getDeletebeforereplace(),
      shown: response.getDiffsList(),
    };
  }

  async read(resource) {
    const { id, inputs, outputs } = resource;
    const request = new proto.ReadRequest().setId(id).setInputs(struct(inputs)).setProperties(struct(outputs));
    const response = await this.call("read", resource, request);
    return {
      id: response.getId(),
      inputs: response.getInputs()?.toJavaScript(),
      outputs: response.getProperties()?.toJavaScript(),
    };
  }

  async create(resource, inputs) {
    const response = await this.call("create", resource, new proto.CreateRequest().setProperties(struct(inputs)));
    return { id: response.getId(), outputs: response.getProperties().toJavaScript() };
  }

  async update(resource, old, inputs) {
    const response = await this.call("update", resource, this.change(new proto.UpdateRequest(), resource, old, inputs));
    return { outputs: response.getProperties().toJavaScript() };
  }

  delete(resource) {
    const request = new proto.DeleteRequest().setId(resource.id).setProperties(struct(resource.outputs));
    return this.call("delete", resource, request.setOldInputs(struct(resource.inputs)));
  }

  change(request, { opts }, { id, outputs }, inputs) {
    request.setId(id).setOlds(struct(outputs)).setNews(struct(inputs));
    return request.setIgnorechangesList(opts.ignoreChanges ?? []);
  }

  /** An expected failure crosses gRPC as its message, with the state of a half-made resource in its details. */
  call(method, resource, request) {
    return this.host[method](request.setUrn(urnOf(resource))).catch((error) => {
      if (!error.metadata) throw error;
      const [details] = error.metadata.get("grpc-status-details-bin");
      const packed = details && Status.deserializeBinary(details).getDetailsList()[0].getValue_asU8();
      const made = packed && proto.ErrorResourceInitFailed.deserializeBinary(packed);
      const partial = made && { id: made.getId(), outputs: made.getProperties().toJavaScript() };
      throw Object.assign(new Error(error.message), { stack: "", partial });
    });
  }
}
