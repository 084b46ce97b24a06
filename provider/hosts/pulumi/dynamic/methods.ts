// What the dynamic host does in each of the engine's calls, and what one call leaves for a later one.
import { recordPossibleMove } from "../../../lifecycle/announce";
import { warnOfFoundDrift } from "../../../lifecycle/drift";
import { claimantOf } from "../../../lifecycle/ownership";
import { omit, pick, type Props } from "../../../util/json";
import { isUnsafeStub } from "../../upgrade";
import { openCall, type PulumiCall } from "../call";
import { check } from "../check";
import { decode, peek } from "../codec";
import { diff } from "../diff";
import { find, refresh } from "../read";
import { readUnknowns, writeUnknowns } from "../unknowns";
import { qualifiedName } from "../urn";
import { acquired, create, remove, update } from "../write";
import { adopt } from "./adopt";
import type { AdoptionNotes } from "./adoptionNotes";
import type { DeleteGuard } from "./deleteGuard";
import { type HostProps, STORED_INPUTS, visible } from "./hiddenInputs";
import { toProps } from "./results";
import { revisionsFor } from "./revisions";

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

/** Names the object that an `import` option was for. The resource's name and options in state may be stale. */
function importKey(call: PulumiCall, props: HostProps): string {
  return JSON.stringify([claimantOf(call, props)?.name.group, props.cluster]);
}

export class Methods {
  /**
   * The `import` options that did their work in an earlier run, and whose object has since gone or is being replaced.
   * The engine then calls `create` with the option still set, and that must create rather than adopt.
   */
  private readonly finishedImports = new Set<string>();

  /** The names that refreshes have looked up, by instance. */
  private readonly refreshedNames = new Map<unknown, string>();

  /** The revisions of each resource. They are kept because the second check of a replacement has no old inputs. */
  private readonly revisions = new Map<string, Props>();

  constructor(
    private readonly guard: DeleteGuard,
    private readonly adoptions: AdoptionNotes,
  ) {}

  check(call: PulumiCall, olds: HostProps, news: HostProps): Awaited<ReturnType<Provider["check"]>> {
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

  async diff(call: PulumiCall, id: string, olds: HostProps, news: HostProps): ReturnType<Provider["diff"]> {
    const { stored, plan, changes, hasNewAddress } = await diff(call, id, visible(olds), readUnknowns(visible(news)));
    const { replaces, newTargets, deletesFirst } = plan;
    if (newTargets.length > 0 && hasNewAddress && call.request.preview) {
      call.report.info("if its new settings lead to another cluster, `up` will create it there and remove it here.");
      if (replaces.length === 0) recordPossibleMove(call, stored, plan);
    }
    if (replaces.length > 0 && olds.__import === news.__import) this.finishedImports.add(importKey(call, news));
    if (replaces.length > 0) this.guard.noteReplacement(peek(olds).instance);
    const needsNewStub = isUnsafeStub(olds.__provider) && !isUnsafeStub(news.__provider);
    return {
      changes: changes.length > 0 || plan.savesState === true || needsNewStub,
      replaces,
      deleteBeforeReplace: deletesFirst,
    };
  }

  async create(call: PulumiCall, news: HostProps): ReturnType<Provider["create"]> {
    const [inputs, importId] = [visible(news), news.__import];
    const mayCreate = this.finishedImports.has(importKey(call, news));
    const { id, outputs } = await (importId === undefined
      ? create(call, inputs)
      : acquired(call, inputs, adopt(call, inputs, importId, mayCreate, this.adoptions)));
    return { id, outs: toProps(call, outputs, news) };
  }

  /** Looks up the resource's present name. The engine applies an alias without an update, so the outputs may have an old one. */
  private async nameInState({ operation, request }: PulumiCall, props: HostProps): Promise<string | undefined> {
    const stored = await operation.stackState.resources(request.stack);
    const entry = stored?.find(({ instance }) => instance === peek(props).instance);
    return entry && qualifiedName(entry);
  }

  async read(call: PulumiCall, id: string, props: HostProps): ReturnType<Provider["read"]> {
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
      // No diff follows, so this call warns of the drift, under the resource's present name.
      const request = { ...call.request, name: name ?? call.request.name };
      if (drift) warnOfFoundDrift(openCall(call.definition, call.operation, request, [props]), drift);
      this.finishedImports.add(importKey(call, props));
      return {};
    }
    // A refresh learns nothing new about which inputs are secret, so it keeps the list that state has, or has none either.
    const asStored = (values: Props): Props => ({ ...omit(values, ["__secrets"]), ...stored });
    return {
      id: result.id,
      props: asStored(toProps(call, result.outputs, stored)),
      inputs: asStored(toProps(call, result.inputs, stored)),
    };
  }

  /** Adds the name that a refresh has looked up to the inputs of the diff that follows it. */
  withRefreshedName(olds: HostProps, news: HostProps): HostProps {
    const { instance } = peek(olds);
    const name = this.refreshedNames.get(instance) ?? news.__resource;
    this.refreshedNames.delete(instance);
    return { ...news, __resource: name };
  }

  async update(call: PulumiCall, id: string, olds: HostProps, news: HostProps): ReturnType<Provider["update"]> {
    const { outputs } = await update(call, id, visible(olds), visible(news));
    return { outs: toProps(call, outputs, news) };
  }

  async delete(call: PulumiCall, id: string, olds: HostProps): Promise<void> {
    await this.guard.checkDelete(call, decode(call.definition, id, visible(olds)));
    await remove(call, id, visible(olds));
    this.finishedImports.add(importKey(call, olds));
  }
}
