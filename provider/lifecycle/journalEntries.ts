// Writes a resource's plan and its drift into the journal.
import { ElementError } from "../client/errors";
import { type Author, type Effect, joinEffects, type LoggedEffect, SECRET_CLUSTER } from "../cluster/change";
import { TARGET, type Target } from "../cluster/settings/sources";
import { objectNameOf } from "../schema/definition";
import type { Difference, DriftEffect } from "../schema/drift";
import type { PlannedEffect } from "../schema/plan";
import { digest } from "../util/digest";
import { hasUnknown, pick, type Props, sameJson, stringsIn } from "../util/json";
import { loggedIn } from "./acceptedDrift";
import type { Call, Operation } from "./call";
import { digestName } from "./claims";
import { type JournalChange, type PlanEntry, type ResourceFacts, unplacedId } from "./journal";
import { SecretNames } from "./secretNames";
import type { Stored } from "./stored";

export function clusterNameOf({ operation, isSecret }: Call, target: Target): string {
  return isSecret("cluster") ? SECRET_CLUSTER : operation.clusters.settings.nameOf(target);
}

/** Tells the review of the target's cluster, and returns its ID. `formerId` is the address that state has for that target. */
export function recordCluster(
  { clusters: { settings }, journal, toldClusters }: Operation,
  target: Target,
  name = settings.nameOf(target),
  formerId?: string,
): string {
  const address = settings.addressOf(target);
  const id = address === undefined ? (formerId ?? unplacedId(name)) : digest(address);
  const entry = { type: "cluster", id, formerId, name, address, login: settings.expectedLogin(target) } as const;
  const text = JSON.stringify(entry);
  if (!toldClusters.has(text)) journal?.(entry);
  toldClusters.add(text);
  return id;
}

export function recordClusterOf(call: Call, target: Target, stored?: Stored): string {
  const isSameTarget = sameJson(stored?.target, pick({ ...target }, TARGET));
  const formerId = isSameTarget ? stored?.cluster.address : undefined;
  return recordCluster(call.operation, target, clusterNameOf(call, target), formerId);
}

export function factsOf(call: Call, inputs: Props, target: Target, stored?: Stored): ResourceFacts {
  const { definition, isSecret } = call;
  const name = objectNameOf(definition, inputs);
  return {
    stepKey: call.stepKey,
    instance: stored?.instance ?? call.key,
    kind: definition.kind,
    name: call.name,
    cluster: recordClusterOf(call, target, stored),
    object: name && digestName(definition.kind, name),
    objectId: stored?.isGone ? undefined : stored?.id,
    secretFields: definition.fields.filter(isSecret),
  };
}

/** Marks the names that are another resource's secret username, or that are in a secret list among these inputs. */
function withSecretNames<T extends Effect & Author>(call: Call, inputs: Props[], changes: T[]): T[] {
  const { definition, operation, isSecret } = call;
  const secrets = inputs.flatMap((each) => Object.values(pick(each, definition.fields.filter(isSecret))));
  const known = [operation.messages.secretNames, new SecretNames(stringsIn(secrets.filter(Array.isArray)))];
  return changes.map((change) => ({
    ...change,
    secretNames: stringsIn([change.account, change.actor]).filter((name) => known.some((names) => names.has(name))),
  }));
}

const plannedOn = (cluster: string, effects: PlannedEffect[]): JournalChange[] =>
  joinEffects(effects).map(({ unlessDeclared, ...effect }) => ({
    ...effect,
    origin: "plan",
    cluster,
    unlessDeclared: unlessDeclared && digest(unlessDeclared.name.label),
  }));

export interface PlanRecord extends Pick<PlanEntry, "action" | "isRepeated"> {
  effects: PlannedEffect[];
  target: Target;
  inputs: Props;
  outputs: Props;
  stored?: Stored;
  /** What the plan means for the cluster that state has, if the resource may be leaving it. */
  onOldCluster?: PlannedEffect[];
}

/** The settings may no longer have the cluster that a resource is leaving. */
function recordOldCluster(call: Call, stored: Stored): string {
  try {
    return recordClusterOf(call, stored.target, stored);
  } catch (error) {
    if (error instanceof ElementError) return stored.cluster.address;
    throw error;
  }
}

export function recordPlan(call: Call, plan: PlanRecord): void {
  const { action, isRepeated, effects, target, inputs, stored, onOldCluster } = plan;
  const { journal } = call.operation;
  if (!journal) return;
  const facts = factsOf(call, inputs, target, stored);
  const left = stored && onOldCluster ? plannedOn(recordOldCluster(call, stored), onOldCluster) : [];
  const changes = withSecretNames(
    call,
    [inputs, stored?.inputs ?? {}],
    [...plannedOn(facts.cluster, effects), ...left],
  );
  journal({
    type: "plan",
    ...facts,
    action,
    changes,
    isRepeated,
    hasEnded: plan.outputs.expired === true,
    hasUnknowns: hasUnknown(inputs),
  });
}

export function recordRead(call: Call, stored: Stored, effects: PlannedEffect[], fresh: string[] = []): void {
  const { journal } = call.operation;
  if (!journal) return;
  const facts = factsOf(call, stored.inputs, stored.target, stored);
  journal({ type: "read", ...facts, changes: plannedOn(facts.cluster, effects), fresh });
}

export interface DriftOptions {
  /** Set if no repair can make the object again. */
  needsPerson?: boolean;
  /** Set for what is found apart from the rest, such as the drift of a secret whose name this is. */
  scope?: string;
  /** What the plan accepts, besides the differences that it leaves or repairs. */
  accepted?: { drift: Difference[]; logged: LoggedEffect[] };
  isGone?: boolean;
}

export function recordDifferences(
  call: Call,
  stored: Stored,
  differences: Difference[],
  authors: Map<string, Author>,
  options: DriftOptions = {},
): void {
  const { operation } = call;
  if (!operation.journal) return;
  const facts = factsOf(call, stored.inputs, stored.target, stored);

  const { cluster } = facts;
  const asDrift = (all: Difference[]): (JournalChange & DriftEffect)[] =>
    all.flatMap(({ key, effect }) => (effect ? { ...effect, ...authors.get(key), origin: "drift", cluster } : []));
  const asLogged = (all: LoggedEffect[]): JournalChange[] => all.map((each) => ({ ...each, origin: "log", cluster }));

  const accepted = [...asDrift(options.accepted?.drift ?? []), ...asLogged(options.accepted?.logged ?? [])];
  const changes: JournalChange[] = [
    ...asDrift(differences).map((change): JournalChange => ({
      ...change,
      undoneBy: change.needsPerson || options.needsPerson ? "person" : "repair",
    })),
    ...asLogged(loggedIn(differences)).map((change): JournalChange => ({ ...change, undoneBy: "person" })),
    ...accepted.map((change) => ({ ...change, accepted: true })),
  ];
  operation.journal({
    type: "drift",
    ...facts,
    scope: options.scope,
    isGone: options.isGone,
    changes: withSecretNames(call, [stored.inputs], changes),
    advice: differences.flatMap(({ logged }) => (logged ? [logged.advice] : [])),
  });
}
