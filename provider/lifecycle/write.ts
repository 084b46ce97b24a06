import { randomBytes } from "node:crypto";
import { ElementError } from "../client/errors";
import { AlreadyExistsError } from "../cluster/errors";
import { omit, pick, type Props, withoutUndefined } from "../util/json";
import { copyPaths, type Path } from "../util/paths";
import { quote } from "../util/quote";
import { adviseOnExistingObject } from "../hosts/pulumi/conflicts";
import { guardNewResource, openSameCluster } from "./clusterCheck";
import { CallContext } from "./context";
import type { Live } from "../schema/definition";
import { ignoredDrift } from "./drift";
import { needlessMove } from "../hosts/pulumi/moves";
import { changedPaths, fieldsOf, ignoredPaths, makePlan } from "./plan";
import { mustRemake } from "./remake";
import type { Marked, Resource } from "../hosts/pulumi/call";
import { review } from "./review";
import { TARGET } from "../cluster/settings/sources";
import { type Outputs, ownOutputs } from "../hosts/pulumi/codec";

export interface Written {
  id: string;
  outputs: Marked;
}

/** A failure after the cluster changed, or may have. The engine puts the outputs into state, and the next `up` retries. */
export class PartialFailure extends ElementError {
  constructor(
    cause: Error,
    readonly written: Written,
  ) {
    super(cause.message, { cause });
  }
}

interface Write {
  /** The state before the write. A create has none. */
  state?: Outputs;
  /** The ID that the engine has for the resource. A create has none. */
  id?: string;
  news: Props;
  /** The values that the resource's own fields are to have, and the paths that are to be written. */
  plan: { inputs: Props; paths: Path[] };
  run(): Promise<Live>;
}

/**
 * The fields to keep secret when a write has failed. Their outputs may still hold values that were secret before. If no
 * state says which those are, as in an import, every value that the program does not declare is kept secret.
 */
function secretsAfterFailure(resource: Resource, { state, plan }: Write, outputs: Props): string[] {
  const { secretInputs, secretOutputs } = resource.request;
  const known = state ? secretOutputs : undefined;
  return [...secretInputs, ...(known ?? fieldsOf(changedPaths(resource, outputs, plan.inputs)))];
}

/** The state after a failed write. Outside the planned paths it stays as declared, so that no later plan grows. */
function stateAfterFailure(resource: Resource, { plan }: Write, progress: Props): Props {
  const fields = copyPaths(plan.inputs, progress, plan.paths);
  // A password that was being changed may be valid or not. Left out, it is sent again whatever the program then says.
  const inDoubt = resource.fields.filter((name) => resource.isAlwaysSecret(name) && fields[name] !== plan.inputs[name]);
  return {
    ...omit(progress, resource.fields),
    ...omit(fields, inDoubt),
    __unconfirmed: plan.paths.filter(([field = ""]) => !resource.isAlwaysSecret(field)),
  };
}

/** Runs a write, claims its object, and makes the resource's outputs whether the write succeeds or fails part-way. */
async function carryOut(resource: Resource, context: CallContext, write: Write): Promise<Written> {
  const { state, news, plan } = write;
  const instance = state?.__instance ?? randomBytes(6).toString("hex");
  const finish = (id: string, own: Props, secrets: string[]): Written => {
    resource.claim(plan.inputs, "hold", { ...context.location, objectId: id });
    const identity = { ...state?.__cluster, ...context.cluster.identity };
    // An update looks only at what it changes.
    const seenAt = state ? state.__seenAt : resource.operation.startedAt;
    const kept = {
      __cluster: identity,
      __instance: instance,
      __seenAt: seenAt,
      __id: id === (write.id ?? id) ? undefined : id,
    };
    const outputs = withoutUndefined({ ...own, ...pick(news, TARGET), ...kept });
    return { id, outputs: resource.mark(outputs, secrets) };
  };
  try {
    const live = await write.run();
    const kept = fieldsOf(ignoredPaths(resource, state ?? {}, news)).filter((field) => resource.isMarkedSecret(field));
    // State gets the declared values. Where the cluster differs outside the plan, the next refresh finds that as drift.
    const own = { ...omit(live.state, resource.fields), ...plan.inputs };
    return finish(live.id, { ...own, __drift: state && ignoredDrift(resource, state, own) }, [
      ...resource.request.secretInputs,
      ...kept,
    ]);
  } catch (error) {
    const progress = context.progressAfter(error);
    if (!progress || !(error instanceof Error)) throw error;
    const own = { ...stateAfterFailure(resource, write, progress.state), __drift: state?.__drift };
    throw new PartialFailure(error, finish(progress.id, own, secretsAfterFailure(resource, write, own)));
  }
}

const planToCreate = ({ fields }: Resource, news: Props): Write["plan"] => ({
  inputs: pick(news, fields),
  paths: fields.map((field) => [field]),
});

/** Runs a create or an adoption. If it fails, no resource that is being deleted may take the object with it. */
async function acquire(
  resource: Resource,
  news: Props,
  work: (context: CallContext) => Promise<Written>,
): Promise<Written> {
  resource.claim(news, "acquire");
  const context = await CallContext.open(resource, news);
  resource.claimOrFail(news, "acquire", context.location);
  await guardNewResource(resource, news, context.cluster);
  try {
    const written = await context.noteFailureOf(() => work(context));
    return written;
  } catch (error) {
    resource.claim(news, "fail");
    if (!(error instanceof AlreadyExistsError)) throw error;
    const advice = await adviseOnExistingObject(resource, context.cluster.identity, error.objectId);
    throw new ElementError(`${error.message} ${advice}`);
  }
}

function createIn(resource: Resource, context: CallContext, news: Props): Promise<Written> {
  const plan = planToCreate(resource, news);
  return carryOut(resource, context, { news, plan, run: () => resource.definition.create(context, plan.inputs) });
}

export async function create(resource: Resource, news: Props): Promise<Written> {
  const move = await needlessMove(resource);
  if (move) {
    resource.info("its new settings lead to the same cluster, so it stays as it is.");
    return update(move.resource, move.id, move.state, news);
  }
  return acquire(resource, news, (context) => createIn(resource, context, news));
}

/**
 * Takes an existing object over and brings it to the inputs, in one step. It is for a host that cannot import.
 * With `mayCreate`, it makes the object if there is none to adopt.
 */
export function adopt(resource: Resource, importId: string, news: Props, mayCreate: boolean): Promise<Written> {
  const { definition } = resource;
  return acquire(resource, news, async (context) => {
    const found =
      (await definition.find?.(context, importId, pick(news, resource.fields))) ?? "there is nothing to adopt.";
    if (typeof found === "string") {
      if (mayCreate) return createIn(resource, context, news);
      throw new ElementError(`Cannot import ${quote(importId)} from ${context.cluster.address}: ${found}`);
    }
    resource.claimOrFail(news, "acquire", { objectId: found.id, isAdopted: true });
    const plan = makePlan(resource, found.state, news);
    const changed = fieldsOf(plan.paths);
    // The check could not yet tell which of the inputs would be written.
    const [failure] = review(resource, plan.inputs, { olds: found.state });
    if (failure) throw new ElementError(failure.reason);

    const written = await carryOut(resource, context, {
      news,
      plan,
      run: () => definition.update(context, found, plan),
    });
    const label = definition.identify(plan.inputs)?.label ?? "it";
    resource.info(`adopted ${label} and changed ${changed.join(", ") || "nothing"}.`);
    return written;
  });
}

export async function update(resource: Resource, id: string, state: Outputs, news: Props): Promise<Written> {
  const advice =
    " If you gave the resource another provider or connection to move it, run `pulumi up --replace <urn>`, which makes it there and deletes it from the old cluster.";
  const context = await openSameCluster(resource, state, news, advice);
  const plan = makePlan(resource, state, news);
  const { definition } = resource;
  const live = { id: state.__id ?? id, state: ownOutputs(state) };
  const remake = async (): Promise<Live> => {
    if (!state.deleted) await definition.delete(context, live);
    return definition.create(context, plan.inputs, live.state);
  };
  const work = mustRemake(resource, state, resource.draft(plan.inputs))
    ? { plan: planToCreate(resource, plan.inputs), run: remake }
    : { plan, run: () => definition.update(context, live, plan) };
  return context.noteFailureOf(() => carryOut(resource, context, { id, state, news, ...work }));
}
