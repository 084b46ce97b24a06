import { ElementError } from "../../../client/errors";
import type { Sources } from "../../../cluster/settings/sources";
import { warnOfFoundDrift } from "../../../lifecycle/drift";
import type { Log } from "../../../lifecycle/messages";
import { claimantOf } from "../../../lifecycle/ownership";
import { RESOURCES } from "../../../resources";
import type { ResourceType } from "../../../schema/definition";
import { omit, pick, type Props } from "../../../util/json";
import { isUnsafeStub } from "../../upgrade";
import { openCall, type PulumiCall, PulumiOperation, type PulumiOptions } from "../call";
import { check } from "../check";
import { decode, peek } from "../codec";
import { diff } from "../diff";
import { find, refresh } from "../read";
import { readUnknowns, writeUnknowns } from "../unknowns";
import { dynamicType, qualifiedName } from "../urn";
import { acquired, create, remove, update } from "../write";
import { adopt } from "./adopt";
import { AdoptionNotes } from "./adoptionNotes";
import type { DeclarationFiles } from "./declarations";
import { DeleteGuard } from "./deleteGuard";
import { HIDDEN_INPUTS, type HiddenInputs, STORED_INPUTS } from "./hiddenInputs";
import { toHostError, toProps } from "./results";
import { revisionsFor } from "./revisions";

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

const visible = (props: HostProps): Props => omit(props, HIDDEN_INPUTS);

/** Serves the lifecycle to Pulumi's host of dynamic providers, for one operation. */
export class DynamicHost {
  readonly operation: PulumiOperation;
  private readonly adoptions: AdoptionNotes;
  private readonly guard: DeleteGuard;
  /** What the program has said of the operation, through the hidden inputs of a check. */
  private program: Pick<HiddenInputs, "__applying" | "__stack"> = {};
  /**
   * The `import` options that did their work in an earlier run, and whose object has since gone or is being replaced.
   * The engine then calls `create` with the option still set, and that must create rather than adopt.
   */
  private readonly finishedImports = new Set<string>();

  /** By instance, the name that a refresh has looked up, for the diff that follows it. */
  private readonly refreshedNames = new Map<unknown, string>();

  /** By resource, what shows its changed secrets in a preview. The second check of a replacement has no old inputs. */
  private readonly revisions = new Map<string, Props>();

  constructor(
    sources: Sources,
    private readonly log: Log,
    options?: PulumiOptions,
    declarations?: DeclarationFiles,
  ) {
    this.guard = new DeleteGuard(declarations);
    this.operation = new PulumiOperation(sources, log, options);
    this.adoptions = new AdoptionNotes(this.operation, log);
  }

  provider(kind: string): Provider {
    const definition = RESOURCES.find((each) => each.kind === kind);
    if (!definition) throw new Error(`this version has no ${kind}. Install a newer one.`);
    const serve = <T>(
      method: string,
      news: HostProps,
      olds: HostProps,
      work: (call: PulumiCall) => T | Promise<T>,
    ): Promise<T> => this.serve(definition, method, news, olds, work);
    return {
      check: (olds, news) => {
        this.program = { __applying: news.__applying, __stack: news.__stack };
        return serve("check", news, olds, (call) => this.check(call, olds, news));
      },
      diff: (id, olds, given) => {
        const news = { ...given, __resource: this.refreshedNames.get(peek(olds).instance) ?? given.__resource };
        this.refreshedNames.delete(peek(olds).instance);
        return serve("diff", news, olds, (call) => this.diff(call, id, olds, news));
      },
      create: (news) => serve("create", news, {}, (call) => this.create(call, news)),
      read: (id, props) => serve("read", props, props, (call) => this.read(call, id, props)),
      update: (id, olds, news) =>
        serve("update", news, olds, async (call) => {
          const { outputs } = await update(call, id, visible(olds), visible(news));
          return { outs: toProps(call, outputs, news) };
        }),
      delete: (id, olds) =>
        serve("delete", olds, olds, async (call) => {
          await this.guard.checkDelete(call, decode(definition, id, visible(olds)));
          await remove(call, id, visible(olds));
          this.finishedImports.add(importKey(call, olds));
        }),
    };
  }

  private async serve<T>(
    definition: ResourceType,
    method: string,
    news: HostProps,
    olds: HostProps,
    work: (call: PulumiCall) => T | Promise<T>,
  ): Promise<T> {
    const request = {
      name: news.__resource ?? "",
      type: dynamicType(definition.kind),
      stack: this.program.__stack ?? olds.__stack,
      log: this.log,
      preview: this.program.__applying !== true,
      importId: news.__import,
      isReadOnly: method === "read" && peek(olds).instance === undefined,
      ignoreChanges: news.__ignoreChanges ?? [],
      secretInputs: news.__secrets ?? [],
      secretOutputs: method === "create" ? [] : olds.__secrets,
    };
    const call = openCall(definition, this.operation, request, [news, olds]);
    try {
      return await work(call);
    } catch (error) {
      throw error instanceof ElementError ? toHostError(error, call, method, news) : error;
    }
  }

  private check(call: PulumiCall, olds: HostProps, news: HostProps): Awaited<ReturnType<Provider["check"]>> {
    this.guard.noteCheck(call);
    const isNew = Object.keys(olds).length === 0;
    const result = check(call, isNew ? undefined : visible(olds), readUnknowns(visible(news)));
    if (isNew && news.__import !== undefined && call.request.preview && call.definition.find) {
      this.adoptions.planned.add(call.key);
    }
    // A preview is not told the stack. If its inputs lacked what state has, the engine would serialise the whole state again
    // for each resource.
    const hidden = { ...news, __stack: news.__stack ?? olds.__stack };
    if (call.request.preview && !isNew) this.revisions.set(call.key, revisionsFor(call, olds, result));
    // Given a failure's property, the engine prints the program's value for it, which may be a password under a
    // misspelt name. So only the reason names the property.
    return {
      inputs: writeUnknowns({ ...toProps(call, result, hidden), ...this.revisions.get(call.key) }),
      failures: result.failures.map(({ reason }) => ({ property: "", reason })),
    };
  }

  private async diff(call: PulumiCall, id: string, olds: HostProps, news: HostProps): ReturnType<Provider["diff"]> {
    const { plan, changes, hasNewAddress } = await diff(call, id, visible(olds), readUnknowns(visible(news)));
    const { replaces, newTargets, deletesFirst } = plan;
    if (newTargets.length > 0 && hasNewAddress && call.request.preview) {
      call.report.info("if its new settings lead to another cluster, `up` will create it there and remove it here.");
    }
    if (replaces.length > 0 && olds.__import === news.__import) this.finishedImports.add(importKey(call, news));
    if (replaces.length > 0) this.guard.noteReplacement(peek(olds).instance);
    const needsNewStub = isUnsafeStub(olds.__provider) && !isUnsafeStub(news.__provider);
    return {
      changes: changes.length > 0 || plan.savesTrust === true || needsNewStub,
      replaces,
      deleteBeforeReplace: deletesFirst,
    };
  }

  private async create(call: PulumiCall, news: HostProps): ReturnType<Provider["create"]> {
    const [inputs, importId] = [visible(news), news.__import];
    const mayCreate = this.finishedImports.has(importKey(call, news));
    const { id, outputs } = await (importId === undefined
      ? create(call, inputs)
      : acquired(call, inputs, adopt(call, inputs, importId, mayCreate, this.adoptions)));
    return { id, outs: toProps(call, outputs, news) };
  }

  /** The resource's present name. The one in its outputs is stale after an alias, which the engine applies with no update. */
  private async nameInState({ request }: PulumiCall, props: HostProps): Promise<string | undefined> {
    const stored = await this.operation.stackState.resources(request.stack);
    const entry = stored?.find(({ instance }) => instance === peek(props).instance);
    return entry && qualifiedName(entry);
  }

  private async read(call: PulumiCall, id: string, props: HostProps): ReturnType<Provider["read"]> {
    const stored: HostProps = pick(props, STORED_INPUTS);
    if (peek(props).cluster === undefined) {
      // This is a `get`. It owns nothing, so it needs no instance.
      const found = await find(call, id, visible(props), { seenAt: undefined, trust: undefined });
      return { id: found.id, props: toProps(call, found.outputs, stored) };
    }
    const { result, drift } = await refresh(call, id, visible(props));
    const name = drift && (await this.nameInState(call, props));
    if (name !== undefined) {
      stored.__resource = name;
      this.refreshedNames.set(peek(props).instance, name);
    }
    if (!result) {
      const named = { ...props, ...stored };
      if (drift) {
        await this.serve(call.definition, "read", named, named, (current) => {
          warnOfFoundDrift(current, drift);
        });
      }
      this.finishedImports.add(importKey(call, props));
      return {};
    }
    // A refresh learns nothing new about secrets, so their list stays as it is, or stays unknown.
    const asStored = (values: Props): Props => ({ ...omit(values, ["__secrets"]), ...stored });
    return {
      id: result.id,
      props: asStored(toProps(call, result.outputs, stored)),
      inputs: asStored(toProps(call, result.inputs, stored)),
    };
  }
}

/** Names the object that an `import` option was for. The resource's name and options in state may be stale. */
function importKey(call: PulumiCall, props: HostProps): string {
  return JSON.stringify([claimantOf(call, props)?.name.group, props.cluster]);
}
