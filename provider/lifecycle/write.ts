import { ElementError } from "../client/errors";
import { TARGET } from "../cluster/settings/sources";
import type { Live } from "../schema/objects";
import { omit, pick, type Props } from "../util/json";
import { copyPaths } from "../util/paths";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { compareWithState } from "./clusterCheck";
import { type CallContext, contextOf } from "./context";
import { ignoredDrift } from "./drift";
import { recordAccepted, recordingOutcome } from "./outcomes";
import { claimantOf, describeOwner, notDeleted } from "./ownership";
import { asUpdate, type Plan, planChange, planCreate } from "./plan";
import { connectNew } from "./read";
import { partsOf, stateOf, type Stored } from "./stored";

/** A failure after the cluster changed, or may have. The host stores the resource, and the next run tries again. */
export class PartialFailure extends ElementError {
  constructor(
    cause: Error,
    readonly stored: Stored,
  ) {
    super(cause.message, { cause });
  }
}

interface Write {
  /** A create has no state yet. */
  before?: Stored;
  news: Props;
  plan: Plan;
  run(): Promise<Live>;
}

/** Runs a write, claims its object, and makes the resource's state whether the write succeeds or fails part-way. */
export async function runWrite(call: Call, context: CallContext, write: Write): Promise<Stored> {
  const { definition, operation } = call;
  const { before, news, plan } = write;
  const finish = ({ id, state }: Live, inputs: Props): Stored => {
    operation.ownership.claim(call, plan.inputs, "hold", { ...context.location, objectId: id });
    return {
      id,
      instance: before?.instance,
      wasImported: before?.wasImported,
      ...partsOf(definition, { ...omit(state, definition.fields), ...inputs }),
      target: pick(news, TARGET),
      cluster: { ...before?.cluster, ...context.cluster.identity },
      trust: operation.clusters.settings.expectedTrust(news),
      // An update reads only what it changes, so the time at which all values were last seen stays.
      seenAt: before ? before.seenAt : operation.startedAt,
    };
  };
  try {
    // State gets the declared values. Where the cluster differs outside the plan, the next refresh finds that as drift.
    const stored = finish(await write.run(), plan.inputs);
    recordAccepted(call, stored);
    return { ...stored, drift: ignoredDrift(call, before?.drift, stateOf(stored)) };
  } catch (error) {
    const progress = context.progressAfter(error);
    if (!progress || !(error instanceof Error)) throw error;
    // Outside the planned paths, state keeps the declared values. So the next plan has no change that this one did not show.
    const inputs = copyPaths(plan.inputs, progress.state, plan.paths);
    // The cluster may have the old password or the new one. State gets neither, so the next apply sends the program's password.
    const passwords = definition.fields.filter((field) => definition.meta.get(field)?.secret);
    const doubtful = passwords.filter((field) => inputs[field] !== plan.inputs[field]);
    const stored = finish(progress, omit(inputs, doubtful));
    const unconfirmed = plan.paths.filter(([field = ""]) => !passwords.includes(field));
    throw new PartialFailure(error, {
      ...stored,
      unconfirmed,
      drift: before?.drift,
      isUnfinished: !before || before.isUnfinished,
    });
  }
}

/** Runs a create or an adoption. Until it has succeeded, no resource that is being deleted may take the object with it. */
export async function acquire(
  call: Call,
  news: Props,
  work: (context: CallContext) => Promise<Stored>,
): Promise<Stored> {
  const { ownership } = call.operation;
  ownership.claim(call, news, "acquire");
  try {
    return await recordingOutcome(call, async () => {
      const context = await connectNew(call, news);
      ownership.claimExclusively(call, news, "acquire", context.location);
      return context.notingFailure(() => work(context));
    });
  } catch (error) {
    ownership.claim(call, news, "fail");
    throw error;
  }
}

/** Fails if these inputs cannot create an object. The check was more lenient, because it expected the object to exist. */
export function refuseUncreatable(call: Call, inputs: Props): void {
  const obstacle = obstacleToCreating(call, inputs);
  if (obstacle !== undefined) throw new ElementError(obstacle);
}

export function createIn(call: Call, context: CallContext, news: Props): Promise<Stored> {
  const plan = planCreate(call, news);
  return runWrite(call, context, { news, plan, run: () => call.definition.create(context, plan.inputs) });
}

export const create = (call: Call, news: Props): Promise<Stored> =>
  acquire(call, news, (context) => createIn(call, context, news));

async function connectToSame(call: Call, stored: Stored, target: Props, advice = ""): Promise<CallContext> {
  const { cluster, verdict } = await compareWithState(call, stored, target, advice);
  if (verdict !== "other") return contextOf(call, cluster);
  const { scope, refreshAt } = call.operation.wording;
  throw new ElementError(
    `${cluster.address} is not the cluster that this resource was made on, so nothing was changed. Point the ${scope} back, or run ${refreshAt(cluster.address)} to forget what is on the old cluster.${advice}`,
  );
}

async function updateOrRecreate(call: Call, before: Stored, news: Props): Promise<Stored> {
  const { definition, operation } = call;
  const context = await connectToSame(call, before, news, ` ${operation.wording.moveResource}`.trimEnd());
  const plan = planChange(call, before, news);
  const live = { id: before.id, state: stateOf(before), seenAt: before.seenAt };
  const recreate = async (): Promise<Live> => {
    refuseUncreatable(call, plan.inputs);
    if (!before.isGone) await definition.delete(context, live);
    return definition.create(context, plan.inputs, live.state);
  };
  const change = (): Promise<Live> =>
    plan.action === "keep" && plan.savesState
      ? Promise.resolve(live)
      : definition.update(context, live, asUpdate(call, before, plan));
  const work =
    plan.action === "recreate" || plan.action === "replace"
      ? { plan: planCreate(call, plan.inputs), run: recreate }
      : { plan, run: change };
  return context.notingFailure(() => runWrite(call, context, { before, news, ...work }));
}

export const update = (call: Call, before: Stored, news: Props): Promise<Stored> =>
  recordingOutcome(call, () => updateOrRecreate(call, before, news));

/** Deletes a resource's object, unless the running program still wants it under another resource. */
export async function remove(call: Call, stored: Stored): Promise<void> {
  const { definition, operation, report } = call;
  if (stored.isGone) return;
  const context = await connectToSame(call, stored, stored.target);
  const claimant = claimantOf(call, stored.inputs);
  const objection = claimant && operation.ownership.remove(claimant, stored.id, context.location);
  if (objection?.reason === "held") {
    report.info(`left on the cluster, because ${describeOwner(objection.claim)} now stands for it.`);
    return;
  }
  if (objection) {
    throw notDeleted(
      objection.claim,
      "declares the same object and could not take it over. Follow the advice in the error for that resource.",
    );
  }
  operation.policy.checkDelete?.(call, stored, context.location);
  await definition.delete(context, { id: stored.id, state: stateOf(stored) });
}
