import { ElementError, UnreachableError } from "../client/errors";
import { SettingError } from "../cluster/errors";
import { TARGET } from "../cluster/settings/sources";
import { isVerified, UNCONFIRMED_ID } from "../schema/definition";
import type { Live } from "../schema/objects";
import { omit, pick, type Props, UNKNOWN } from "../util/json";
import { quote } from "../util/quote";
import { announceEffects } from "./announce";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { compareWithOtherResources, compareWithState } from "./clusterCheck";
import { type CallContext, contextOf } from "./context";
import { findDrift, type FoundDrift, recordDrift } from "./drift";
import { effectsOfTrust } from "./effects";
import { recordClusterOf, recordRead } from "./journalEntries";
import { consequencesOf, placeOf } from "./plan";
import { partsOf, stateOf, type Stored } from "./stored";

export interface Refreshed {
  /** Absent if the engine is to forget the resource, because its object is gone or the settings lead to another cluster. */
  stored?: Stored;
  /** The host decides when to warn of it. */
  drift?: FoundDrift;
}

/**
 * An engine forgets an object that is gone, and plans a create. That would fail the drift check if the program still asks
 * for an import, or if it lacks what a create needs. Such a resource stays in state, and an update makes its object again.
 */
function staysInState(call: Call, stored: Stored): boolean {
  if (stored.isGone || stored.wasImported) return true;
  const secrets = Object.fromEntries((stored.sentSecrets ?? []).map((field) => [field, UNKNOWN]));
  const state = { ...secrets, ...(stored.drift?.before ?? stateOf(stored)) };
  return consequencesOf(call, state, state).needsOldState === true || obstacleToCreating(call, state) !== undefined;
}

/** Reads a resource that is in state. One that is `readOnly` manages nothing, and so has no drift. */
export async function refresh(call: Call, before: Stored, readOnly = false): Promise<Refreshed> {
  const { definition, operation } = call;
  const { cluster, verdict } = await compareWithState(call, before, before.target);
  if (verdict === "other") {
    const { scope, apply } = operation.wording;
    call.report.warnOfCluster(
      `${cluster.address} is not the cluster that this ${scope}'s resources were made on, so they count as gone. They stay as they are on the old cluster, and ${apply} makes them on this one.`,
    );
    return {};
  }
  const old = { id: before.id, state: stateOf(before), seenAt: before.seenAt };
  const live = await definition.read(contextOf(call, cluster), old);
  // An object that was never known to exist is not missing. The next plan is that of any new resource.
  if (!live && before.id === UNCONFIRMED_ID && !before.wasImported) return {};
  const { id, state } = live ?? old;
  const stored = {
    ...before,
    id,
    ...partsOf(definition, state),
    cluster: { ...before.cluster, ...cluster.identity },
    unconfirmed: undefined,
    isGone: !live,
    // A recreated object has none of the old secrets. For one that is verified, the next login finds that out.
    sentSecrets: before.sentSecrets?.filter(
      (field) => !live?.isRecreated || isVerified(definition, field, before.inputs),
    ),
  };
  if (readOnly) return { stored: live && stored };
  // The refresh saves which certificates are trusted now. A later plan would see no change in that, so the warning is given here.
  const ofTrust = effectsOfTrust(call, before, before.target);
  announceEffects(call, ofTrust, before.target);
  const trust = operation.clusters.settings.expectedTrust(before.target);
  const drift = await findDrift(call, cluster, before, live?.state);
  recordRead(call, before, ofTrust, drift?.fresh);
  if (!live && !staysInState(call, before)) {
    operation.forgotten.set(placeOf(call, before.inputs, before.target), before.drift?.before ?? old.state);
    return { drift };
  }
  return {
    stored: { ...stored, trust, seenAt: operation.startedAt, drift: recordDrift(call, before, live?.state, drift) },
    drift,
  };
}

/**
 * Tries the secrets among the inputs on the cluster, for a host whose refresh does not have them. The result leaves out each
 * secret that is not valid, and records that as drift. Any other change on the cluster is left for a refresh.
 */
export async function verifySecrets(call: Call, before: Stored): Promise<Stored> {
  const { definition } = call;
  const { cluster, verdict } = await compareWithState(call, before, before.target);
  const state = stateOf(before);
  const live =
    verdict === "other" ? undefined : await definition.read(contextOf(call, cluster), { id: before.id, state });
  if (live?.id !== before.id) return before;
  const invalid = definition.fields.filter(
    (field) => definition.meta.get(field)?.secret && live.state[field] === undefined,
  );
  if (invalid.length === 0) return before;
  const after = omit(state, invalid);
  const drift = recordDrift(call, before, after, await findDrift(call, cluster, before, after));
  return { ...before, inputs: omit(before.inputs, invalid), drift };
}

/** Connects for a resource that has no state yet. */
export async function connectNew(call: Call, target: Props): Promise<CallContext> {
  if (call.operation.journal) recordClusterOf(call, target);
  const cluster = await call.operation.clusters.cluster(target);
  await compareWithOtherResources(call, target, cluster);
  return contextOf(call, cluster);
}

/** The first state of an object that has been found on the cluster. */
export function storedAsFound({ definition }: Call, { cluster }: CallContext, found: Live, target: Props): Stored {
  return { id: found.id, ...partsOf(definition, found.state), target: pick(target, TARGET), cluster: cluster.identity };
}

/** Reads an object that is not in state, for an import or for a resource that only reads. */
export async function find(call: Call, id: string, target: Props): Promise<Stored> {
  const { definition, operation } = call;
  const kind = operation.wording.kind(definition.kind);
  if (!definition.find) throw new ElementError(`A ${kind} has nothing to adopt or to read by an ID.`);
  const context = await connectNew(call, target).catch((error: unknown) => {
    const isOffline =
      error instanceof SettingError || (error instanceof ElementError && error.cause instanceof UnreachableError);
    if (!isOffline) throw error;
    throw new ElementError(
      `${error.message} An import reads the cluster even in a plan, so run this one on a machine that can log in there.`,
    );
  });
  const found = await context.notingFailure(async () => {
    const result = await definition.find?.(context, id);
    if (typeof result === "object") return result;
    throw new ElementError(`Cannot read ${quote(id)} from ${context.cluster.address}: ${result ?? ""}`);
  });
  const trust = operation.clusters.settings.expectedTrust(target);
  return { ...storedAsFound(call, context, found, target), trust, seenAt: operation.startedAt };
}
