import { ElementError } from "../../../client/errors";
import type { Sources } from "../../../cluster/settings/sources";
import { check } from "../../../lifecycle/check";
import type { ResourceType } from "../../../schema/definition";
import { diff } from "../diff";
import { warnOfFoundDrift } from "../../../lifecycle/drift";
import type { Log } from "../../../lifecycle/messages";
import { Operation, type OperationOptions } from "../../../lifecycle/operation";
import { find, refresh } from "../../../lifecycle/read";
import { remove } from "../../../lifecycle/remove";
import { Resource } from "../call";
import { TARGET } from "../../../cluster/settings/sources";
import { type Outputs } from "../codec";
import { adopt, create, update } from "../../../lifecycle/write";
import { RESOURCES } from "../../../resources";
import { omit, pick, type Props, sameJson } from "../../../util/json";
import { quote } from "../../../util/quote";
import { dynamicType, qualifiedName } from "../urn";
import { HIDDEN_INPUTS, type HiddenInputs, STORED_INPUTS } from "./hiddenInputs";
import { toHostError, toProps } from "./results";

type HostProps = Props & HiddenInputs;

/** The calls of `pulumi.dynamic.ResourceProvider`, for one kind of resource. */
export interface Provider {
  check(olds: HostProps, news: HostProps): Promise<{ inputs: Props; failures: { property: string; reason: string }[] }>;
  diff(
    id: string,
    olds: HostProps,
    news: HostProps,
  ): Promise<{ changes: boolean; replaces: string[]; deleteBeforeReplace: boolean }>;
  create(inputs: HostProps): Promise<{ id: string; outs: Props }>;
  read(id: string, props: HostProps): Promise<{ id?: string; props?: Props; inputs?: Props }>;
  update(id: string, olds: HostProps, news: HostProps): Promise<{ outs: Props }>;
  delete(id: string, props: HostProps): Promise<void>;
}

/** With this variable set, a resource whose state holds an older stub gets an update, which stores the present one. */
const UPDATE_STUBS = "PULUMI_ELEMENT_UPDATE_STUBS";

const visible = (props: HostProps): Props => omit(props, HIDDEN_INPUTS);
const stateOf = (props: HostProps): Outputs => visible(props) as Outputs;

/** Serves the lifecycle to Pulumi's host of dynamic providers, for one operation. */
export class DynamicHost {
  private readonly operation: Operation;
  /** What the program has said of the operation, through the hidden inputs of a check. */
  private program: Pick<HiddenInputs, "__applying" | "__stack"> = {};
  /**
   * The `import` options that did their work in an earlier run, and whose object has since gone or is being replaced.
   * The engine then calls `create` with the option still set, and that must create rather than adopt.
   */
  private readonly finishedImports = new Set<string>();

  /** By `__instance`, the name that a refresh has looked up, for the diff that follows it. */
  private readonly refreshedNames = new Map<unknown, string>();

  constructor(
    private readonly sources: Sources,
    private readonly log: Log,
    options?: OperationOptions,
  ) {
    this.operation = new Operation(sources, log, options);
  }

  provider(kind: string): Provider {
    const definition = RESOURCES.find((each) => each.kind === kind);
    if (!definition) throw new Error(`this version has no ${kind}. Install a newer one.`);
    const serve = <T>(
      call: string,
      news: HostProps,
      olds: HostProps,
      work: (resource: Resource) => T | Promise<T>,
    ): Promise<T> => this.serve(definition, call, news, olds, work);
    return {
      check: (olds, news) => {
        this.program = { __applying: news.__applying, __stack: news.__stack };
        return serve("check", news, olds, (resource) => this.check(resource, olds, news));
      },
      diff: (id, olds, given) => {
        const news = { ...given, __resource: this.refreshedNames.get(olds.__instance) ?? given.__resource };
        this.refreshedNames.delete(olds.__instance);
        return serve("diff", news, olds, (resource) => this.diff(resource, id, olds, news));
      },
      create: (news) => serve("create", news, {}, (resource) => this.create(resource, news)),
      read: (id, props) => serve("read", props, props, (resource) => this.read(resource, id, props)),
      update: (id, olds, news) =>
        serve("update", news, olds, async (resource) => {
          const { outputs } = await update(resource, id, stateOf(olds), visible(news));
          return { outs: toProps(resource, outputs, news) };
        }),
      delete: (id, olds) =>
        serve("delete", olds, olds, async (resource) => {
          await remove(resource, id, stateOf(olds));
          this.finishedImports.add(importKey(resource, olds));
        }),
    };
  }

  private async serve<T>(
    definition: ResourceType,
    call: string,
    news: HostProps,
    olds: HostProps,
    work: (resource: Resource) => T | Promise<T>,
  ): Promise<T> {
    const request = {
      name: news.__resource ?? "",
      type: dynamicType(definition.kind),
      stack: this.program.__stack ?? olds.__stack,
      log: this.log,
      preview: this.program.__applying !== true,
      importId: news.__import,
      isReadOnly: call === "read" && olds.__instance === undefined,
      ignoreChanges: news.__ignoreChanges ?? [],
      secretInputs: news.__secrets ?? [],
      secretOutputs: call === "create" ? [] : olds.__secrets,
    };
    const resource = new Resource(definition, this.operation, request, [news, olds]);
    try {
      return await work(resource);
    } catch (error) {
      throw error instanceof ElementError ? toHostError(error, resource, call, news) : error;
    }
  }

  private check(resource: Resource, olds: HostProps, news: HostProps): Awaited<ReturnType<Provider["check"]>> {
    const isNew = Object.keys(olds).length === 0;
    const result = check(resource, isNew ? undefined : visible(olds), visible(news));
    if (isNew && news.__import !== undefined && resource.request.preview && resource.definition.find) {
      resource.info(`the plan says create, but it will adopt ${quote(news.__import)}.`);
    }
    // Given a failure's property, the engine prints the program's value for it, which may be a password under a
    // misspelt name. So only the reason names the property.
    return {
      inputs: toProps(resource, result, news),
      failures: result.failures.map(({ reason }) => ({ property: "", reason })),
    };
  }

  private async diff(resource: Resource, id: string, olds: HostProps, news: HostProps): ReturnType<Provider["diff"]> {
    const { changes, replaces, deleteBeforeReplace, hasNewAddress } = await diff(
      resource,
      id,
      stateOf(olds),
      visible(news),
    );
    const hasNewTarget = !sameJson(pick(olds, TARGET), pick(news, TARGET));
    if (hasNewTarget && hasNewAddress && resource.request.preview) {
      resource.info("if its new settings lead to another cluster, `up` will create it there and remove it here.");
    }
    if (replaces.length > 0 && olds.__import === news.__import) this.finishedImports.add(importKey(resource, news));
    const needsNewStub = this.sources.env[UPDATE_STUBS] === "true" && olds.__provider !== news.__provider;
    return { changes: changes.length > 0 || needsNewStub, replaces, deleteBeforeReplace };
  }

  private async create(resource: Resource, news: HostProps): ReturnType<Provider["create"]> {
    const mayCreate = this.finishedImports.has(importKey(resource, news));
    const { id, outputs } = await (news.__import === undefined
      ? create(resource, visible(news))
      : adopt(resource, news.__import, visible(news), mayCreate));
    return { id, outs: toProps(resource, outputs, news) };
  }

  /** The resource's present name. The one in its outputs is stale after an alias, which the engine applies with no update. */
  private async nameInState({ request }: Resource, props: HostProps): Promise<string | undefined> {
    const stored = await this.operation.stackState.resources(request.stack);
    const entry = stored?.find(({ outputs }) => outputs.__instance === props.__instance);
    return entry && qualifiedName(entry);
  }

  private async read(resource: Resource, id: string, props: HostProps): ReturnType<Provider["read"]> {
    const stored: HostProps = pick(props, STORED_INPUTS);
    if (props.__cluster === undefined) {
      // This is a `get`. It owns nothing, so it needs no instance.
      const { id: foundId, outputs } = await find(resource, id, visible(props));
      const own = { ...outputs, props: omit(outputs.props, ["__instance", "__imported", "__seenAt"]) };
      return { id: foundId, props: toProps(resource, own, stored) };
    }
    const { result, drift } = await refresh(resource, id, stateOf(props));
    const name = drift && (await this.nameInState(resource, props));
    if (name !== undefined) {
      stored.__resource = name;
      this.refreshedNames.set(props.__instance, name);
    }
    if (!result) {
      const named = { ...props, ...stored };
      if (drift) {
        await this.serve(resource.definition, "read", named, named, (current) => {
          warnOfFoundDrift(current, drift);
        });
      }
      this.finishedImports.add(importKey(resource, props));
      return {};
    }
    // A refresh learns nothing new about secrets, so their list stays as it is, or stays unknown.
    const asStored = (values: Props): Props => ({ ...omit(values, ["__secrets"]), ...stored });
    return {
      id: result.id,
      props: asStored(toProps(resource, result.outputs, stored)),
      inputs: asStored(toProps(resource, result.inputs, stored)),
    };
  }
}

/** Names the object that an `import` option was for. The resource's name and options in state may be stale. */
function importKey(resource: Resource, props: HostProps): string {
  return JSON.stringify([resource.claimant(props)?.group, props.cluster]);
}
