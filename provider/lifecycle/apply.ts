import { randomBytes } from "node:crypto";
import { ElementError, isRefusal, quote } from "../client/errors";
import type { Cluster } from "../cluster/cluster";
import type { Context, Live } from "./definition";
import { isFilled } from "./diff";
import { CARRIED, type OutputEnvelope, ownOutputs } from "./state";
import { compareClusters } from "../cluster/identity";
import { objectKey, type Resource } from "./resource";
import { GARBLED, isGarbled } from "./validate";
import { withoutUndefined, pick, type Props } from "../util/json";

export interface Written {
  id: string;
  outs: Props;
}

export interface ReadResult {
  id?: string;
  props?: Props;
  inputs?: Props;
}

/** A failure after the cluster changed, or may have. The engine puts `outs` into state and retries on the next `up`. */
export class PartialFailure extends ElementError {
  constructor(
    cause: Error,
    readonly written: Written,
  ) {
    super(cause.message, { cause });
  }
}

/** The calls that reach a cluster, for one resource on one cluster. */
export class Lifecycle<Inputs extends Props, State extends Inputs> {
  private readonly context: Context<State>;
  private readonly instance: string;
  private recorded?: Live<State>;

  /** `olds` is the resource's state, which a create and a `.get` do not have. */
  constructor(
    private readonly resource: Resource<Inputs, State>,
    private readonly cluster: Cluster,
    private readonly olds?: OutputEnvelope,
  ) {
    this.instance = olds?.__instance ?? randomBytes(6).toString("hex");
    this.context = {
      cluster,
      warn: resource.warn,
      note: resource.note,
      record: (live) => (this.recorded = live),
      declarer: (kind, subject) => resource.run.claims.on(objectKey(kind, subject), this.here)[0]?.name,
    };
  }

  create(): Promise<Written> {
    const { definition, props } = this.resource;
    return this.write(async () => {
      this.claim(props);
      return (await this.adopt()) ?? definition.create(this.context, this.inputs);
    });
  }

  async get(id: string): Promise<ReadResult> {
    const live = await this.resource.definition.get?.(this.context, id);
    if (!live) throw new ElementError(`A ${this.resource.definition.kind} cannot be read by its ID.`);
    return { id: live.id, props: pick(this.outputs(live), [...Object.keys(live.state), ...CARRIED, "__cluster"]) };
  }

  async read(id: string): Promise<ReadResult> {
    const { definition, fields, run } = this.resource;
    if (this.elsewhere) {
      run.say(
        `warning: ${this.cluster.address} is not the cluster that this stack's resources were made on, so they count as gone. Nothing was changed on either cluster.`,
      );
      return {};
    }
    const live = await definition.read(this.context, this.stored(id));
    if (!live) {
      run.spentImports.add(this.resource.importKey);
      return {};
    }
    const props = this.outputs(live);
    // The engine shows a difference only between inputs, so what was found must stand among them.
    const findings = definition.findings?.filter((finding) => isFilled(props[finding])) ?? [];
    return { id: live.id, props, inputs: pick(props, [...fields, ...CARRIED, ...findings]) };
  }

  update(id: string): Promise<Written> {
    this.requireSameCluster();
    return this.write(() => this.resource.definition.update(this.context, this.stored(id), this.inputs));
  }

  async delete(id: string): Promise<void> {
    const { definition, name, props, run } = this.resource;
    this.requireSameCluster();
    const objects = [this.resource.object(props), this.resource.object(this.resource.draft(props))];
    const claims = objects.flatMap((object) => run.claims.on(object ?? "", this.here));
    const holder = claims.find(({ instance }) => instance !== undefined && instance !== this.instance);
    if (holder) {
      this.resource.note(`left on the cluster, since the resource ${quote(holder.name)} now stands for it.`);
      return;
    }
    const rival = claims.find((claim) => claim.name !== name);
    if (rival) {
      throw new ElementError(
        `Not deleted, because the resource ${quote(rival.name)} still declares the same object. If that is this resource renamed, give it the aliases option.`,
      );
    }
    await definition.delete(this.context, this.stored(id).state);
  }

  private get inputs(): Inputs {
    return pick(this.resource.props, this.resource.fields) as Inputs;
  }

  private get here(): { place: string; identity: Cluster["identity"] } {
    return { place: this.cluster.identity.address, identity: this.cluster.identity };
  }

  private get elsewhere(): boolean {
    return this.olds !== undefined && compareClusters(this.olds.__cluster, this.cluster.identity) === "other";
  }

  private stored(id: string): Live<State> {
    return { id, state: ownOutputs(this.olds ?? {}) as State };
  }

  private outputs({ state }: Live<State>): Props {
    const identity = { ...this.olds?.__cluster, ...this.cluster.identity };
    return withoutUndefined({
      ...state,
      ...pick(this.resource.props, CARRIED),
      __cluster: identity,
      __instance: this.instance,
    });
  }

  private requireSameCluster(): void {
    if (!this.elsewhere) return;
    throw new ElementError(
      `${this.cluster.address} is not the cluster that this resource was made on, so nothing was changed. Point the stack back, or run \`pulumi refresh --run-program\` to forget what is on the old cluster.`,
    );
  }

  private claim(props: Props): void {
    const clash = this.resource.claim(props, this.here);
    if (clash) throw new ElementError(clash);
  }

  private async adopt(): Promise<Live<State> | undefined> {
    const { definition, props, run } = this.resource;
    if (props.__import === undefined || !definition.adopt) return undefined;
    const found = await definition.adopt(this.context, this.inputs, props.__import);
    if (typeof found === "string") {
      if (run.spentImports.has(this.resource.importKey)) return undefined;
      throw new ElementError(`Cannot import ${quote(props.__import)} from ${this.cluster.address}: ${found}`);
    }
    this.claim(found.state);
    const changes = this.resource.changes(found.state, props);
    const garbled = changes.find((field) => isGarbled(props[field]));
    if (garbled) throw new ElementError(`${garbled} ${GARBLED}`);
    const live = await definition.update(this.context, found, this.inputs);
    const outcome = changes.length > 0 ? `changed ${changes.join(", ")}` : "changed nothing";
    this.resource.note(`adopted ${definition.subject(live.state) ?? ""} and ${outcome}.`);
    return live;
  }

  private async write(work: () => Promise<Live<State>>): Promise<Written> {
    const { definition, props } = this.resource;
    const written = (live: Live<State>): Written => {
      this.resource.claim(live.state, { ...this.here, instance: this.instance });
      return { id: live.id, outs: this.outputs(live) };
    };
    try {
      return written(await work());
    } catch (error) {
      if (!this.recorded || !(error instanceof Error) || isRefusal(error)) throw error;
      const { id, outs } = written(this.recorded);
      // A secret that was being changed may hold or not. Left out, it is sent again whatever the program then says.
      for (const secret of definition.secrets ?? []) if (outs[secret] !== props[secret]) outs[secret] = undefined;
      throw new PartialFailure(error, { id, outs: withoutUndefined({ ...outs, __provider: props.__provider }) });
    }
  }
}
