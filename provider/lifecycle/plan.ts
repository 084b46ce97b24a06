// What it takes to bring a resource from its state to its inputs. Every host shows this plan, and a write follows it.
import { TARGET, type Target } from "../cluster/settings/sources";
import { isRewritten } from "../cluster/trust";
import { draftOf, objectNameOf } from "../schema/definition";
import type { ClusterObject } from "../schema/objects";
import type { Consequences, PlannedEffect, Update } from "../schema/plan";
import { mapValues, pick, type Props, sameJson, UNKNOWN, withoutUndefined } from "../util/json";
import { copyPaths, isWithin, type Path } from "../util/paths";
import { acceptedDrift } from "./acceptedDrift";
import type { Call } from "./call";
import { obstacleToCreating } from "./check";
import { changedPaths, ignoredPaths, keepIgnored } from "./differences";
import { effectsOf, effectsOfRemaking, effectsOfTrust, effectsOfUpdate, freshDrift } from "./effects";
import { findingsOf, stateOf, type Stored } from "./stored";

export interface Plan {
  /**
   * `replace` is the engine's delete and create, for inputs that need a new object. `recreate` is an update that makes an
   * object again which someone has deleted or supplanted, or that ends an object whose time is up. A replacement would not do there: a program may forbid it,
   * and a drift check would then end in an error.
   */
  action: "keep" | "create" | "update" | "recreate" | "replace";
  /** The resource's own inputs, with the values from state wherever the program ignores changes. */
  inputs: Props;
  /** The inputs that pick the cluster. */
  target: Target;
  /** The paths in the inputs that are to be written. */
  paths: Path[];
  /** The outputs afterwards, with `UNKNOWN` for each that only the write will tell. */
  outputs: Props;
  /** Those of `cluster` and `connection` that have changed. */
  newTargets: string[];
  /** Set if state must be saved even if the object is kept: the settings trust other certificates, or the program accepts drift. */
  savesState?: boolean;
  /** The inputs whose change needs a new object. */
  replaces: string[];
  /** Whether the old object must go first in any replacement, even one that the program forces. */
  deletesFirst: boolean;
  /** The objects besides its own that the write removes. */
  removes: ClusterObject[];
  warnings: string[];
  /** What it means for access. A replacement has only the effects of its delete, because an engine plans the create separately. */
  effects: PlannedEffect[];
}

export function consequencesOf({ definition, operation, now }: Call, state: Props, inputs: Props): Consequences {
  return definition.planUpdate?.(state, draftOf(definition, inputs), operation.wording, now) ?? {};
}

/** `kept` are the outputs of an object that stays. A write empties the findings, apart from those that outlast it. */
function outputsAfterWrite({ definition, now }: Call, inputs: Props, kept: Props = {}): Props {
  const byTime = definition.outputsAt?.(draftOf(definition, inputs), now);
  const outputs = mapValues(definition.outputs?.shape ?? {}, (_, name) => {
    const { finding, outlastsUpdate, followsTime } = definition.meta.get(name) ?? {};
    if (followsTime) return byTime?.[name];
    if (finding) return outlastsUpdate ? UNKNOWN : [];
    return kept[name] ?? UNKNOWN;
  });
  return withoutUndefined(outputs);
}

/** Names an object and its cluster, so that a create can be matched with a refresh that found the object gone. */
export function placeOf({ definition, operation }: Call, inputs: Props, target: Props): string {
  return JSON.stringify([objectNameOf(definition, inputs)?.label, operation.clusters.settings.addressOf(target)]);
}

/** `isAdoption` is for a host whose create takes over an object that the plan has not read. */
export function planCreate(call: Call, news: Props, isAdoption = false): Plan {
  const { definition, operation } = call;
  const inputs = pick(news, definition.fields);
  const deleted = operation.forgotten.get(placeOf(call, inputs, news));
  return {
    action: "create",
    inputs,
    target: pick(news, TARGET),
    paths: definition.fields.map((field) => [field]),
    outputs: outputsAfterWrite(call, inputs),
    newTargets: [],
    replaces: [],
    deletesFirst: false,
    removes: [],
    warnings: [],
    effects: deleted
      ? effectsOfRemaking(call, deleted, inputs)
      : effectsOf(call, { after: inputs, isAdoption, login: operation.clusters.settings.expectedLogin(news) }),
  };
}

export function planDelete(call: Call, stored: Stored, isReplacement = false): Pick<Plan, "effects"> {
  const login = call.operation.clusters.settings.expectedLogin(stored.target);
  return { effects: stored.isGone ? [] : effectsOf(call, { before: stateOf(stored), isReplacement, login }) };
}

function isIgnored(call: Call, stored: Stored, inputs: Props, path: Path): boolean {
  return ignoredPaths(call, stored.inputs, inputs).some((pattern) => isWithin(path, pattern));
}

/** Whether the new object would have a name that the cluster might take for the old one's. */
function keepsName({ definition }: Call, stored: Stored, inputs: Props): boolean {
  const [before, after] = [objectNameOf(definition, stored.inputs), objectNameOf(definition, inputs)];
  return (before?.group ?? before?.label) === (after?.group ?? after?.label);
}

function describeRecreation(call: Call, stored: Stored, inputs: Props): string {
  const { apply } = call.operation.wording;
  const obstacle = obstacleToCreating(call, inputs);
  if (obstacle !== undefined) return `${apply} will fail to make it again, because ${obstacle}`;
  return `${apply} will ${stored.isGone ? "" : "delete what has taken its place, and "}make it again.`;
}

/**
 * Plans for a resource that is in state. It makes no request and gives no warning.
 * `rewrites` are paths that are to be written although their values do not differ.
 */
export function planChange(call: Call, stored: Stored, news: Props, rewrites: Path[] = []): Plan {
  const { definition } = call;
  const inputs = pick(keepIgnored(call, stored.inputs, news), definition.fields);
  const unconfirmed = [...(stored.unconfirmed ?? []), ...rewrites].filter(
    (path) => !isIgnored(call, stored, news, path),
  );
  const paths = [...changedPaths(definition, stored.inputs, inputs), ...unconfirmed];
  const consequences = consequencesOf(call, stateOf(stored), inputs);
  const { replaces = [], deletesFirst = false, removes = [], remakes, warning } = consequences;
  const { clusters } = call.operation;
  const trust = clusters.settings.expectedTrust(news);
  const ofTrust = effectsOfTrust(call, stored, news);
  const plan: Plan = {
    action: "update",
    inputs,
    target: pick(news, TARGET),
    paths,
    outputs: outputsAfterWrite(call, inputs, stored.outputs),
    newTargets: TARGET.filter((key) => !sameJson(stored.target[key], news[key])),
    savesState:
      (trust !== undefined && isRewritten(stored.trust, trust)) || acceptedDrift(call, stored, inputs).length > 0,
    replaces: [],
    deletesFirst: deletesFirst && keepsName(call, stored, inputs),
    removes,
    warnings: warning === undefined ? [] : [warning],
    effects: [
      ...ofTrust,
      ...effectsOfUpdate(call, stored, { after: inputs, unconfirmed, login: clusters.settings.expectedLogin(news) }),
    ],
  };

  const isOnlyDrift = stored.drift && !consequencesOf(call, stored.drift.before, inputs).replaces?.length;
  if (replaces.length > 0 && !isOnlyDrift) return asReplacement(call, stored, plan, replaces);
  if (replaces.length > 0 || stored.isGone) {
    const warnings = remakes ? [] : [describeRecreation(call, stored, inputs), ...plan.warnings];
    const drift = freshDrift(call, stored);
    const effects = drift ? effectsOfRemaking(call, drift.before, inputs) : effectsOf(call, { after: inputs });
    return {
      ...plan,
      action: "recreate",
      outputs: outputsAfterWrite(call, inputs),
      warnings,
      effects: [...ofTrust, ...effects],
    };
  }
  if (remakes) return { ...plan, action: "recreate", outputs: outputsAfterWrite(call, inputs) };
  const changesNothing = paths.length + plan.newTargets.length + findingsOf(definition, stored).length === 0;
  return changesNothing ? { ...plan, action: "keep", outputs: stored.outputs } : plan;
}

function asReplacement(call: Call, stored: Stored, plan: Plan, replaces: string[]): Plan {
  const outputs = outputsAfterWrite(call, plan.inputs);
  // If the target changes, the plan cannot be sure on which cluster and under which login the delete will run. So it refuses nothing.
  const effects =
    plan.newTargets.length === 0
      ? planDelete(call, stored, true).effects
      : effectsOf(call, { before: stateOf(stored) });
  return { ...plan, action: "replace", replaces, outputs, removes: [], warnings: [], effects };
}

/** Changes a plan whose new target has turned out to be another cluster. The old object is not in the way there. */
export const asMove = (call: Call, stored: Stored, plan: Plan): Plan => ({
  ...asReplacement(call, stored, plan, [...plan.replaces, ...plan.newTargets]),
  deletesFirst: false,
});

/** The plan as a resource's `update` gets it. */
export function asUpdate(call: Call, stored: Stored, { inputs, paths }: Plan): Update<Props> {
  return {
    inputs,
    isFirstValue: (field) =>
      (stored.inputs[field] ?? stored.drift?.before[field]) === undefined && !stored.sentSecrets?.includes(field),
    changes: (field) => paths.some(([first]) => first === field),
    ignores: (field) => isIgnored(call, stored, inputs, [field]),
    applyTo: (live) => copyPaths(live, inputs, paths),
  };
}
