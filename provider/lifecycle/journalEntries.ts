// Writes a resource's plan and its drift into the journal.
import { type Author, type Effect, joinEffects } from "../cluster/change";
import type { Target } from "../cluster/settings/sources";
import { objectNameOf } from "../schema/definition";
import type { Difference } from "../schema/drift";
import type { PlannedEffect } from "../schema/plan";
import { digest } from "../util/digest";
import { pick, type Props, stringsIn } from "../util/json";
import type { Call } from "./call";
import { digestName } from "./claims";
import type { JournalChange, ResourceEntry } from "./journal";
import { SecretNames } from "./secretNames";
import type { Stored } from "./stored";

export function clusterNameOf({ operation, isSecret }: Call, target: Target): string {
  return isSecret("cluster") ? "a cluster whose name is secret" : operation.clusters.settings.nameOf(target);
}

function entryOf(call: Call, inputs: Props, target: Target, stored?: Stored): ResourceEntry {
  const { definition, isSecret } = call;
  const name = objectNameOf(definition, inputs);
  return {
    type: "resource",
    kind: definition.kind,
    name: call.name,
    cluster: clusterNameOf(call, target),
    address: stored?.cluster.address,
    object: name && digestName(definition.kind, name),
    secretFields: definition.fields.filter(isSecret),
    instance: stored?.instance,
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

export interface PlanRecord {
  effects: PlannedEffect[];
  target: Target;
  /** The inputs that the program declares. A delete has none. */
  inputs?: Props;
  stored?: Stored;
}

export function recordPlan(call: Call, { effects, target, inputs, stored }: PlanRecord): void {
  const { operation } = call;
  if (!operation.journal) return;
  const entry = entryOf(call, inputs ?? stored?.inputs ?? {}, target, stored);
  const changes = joinEffects(effects).map(({ unlessDeclared, ...effect }): JournalChange => ({
    ...effect,
    origin: "plan",
    cluster: entry.cluster,
    unlessDeclared: unlessDeclared && digest(unlessDeclared.name.label),
  }));
  const plan = withSecretNames(call, [inputs ?? {}, stored?.inputs ?? {}], changes);
  const login = inputs && operation.clusters.settings.expectedLogin(target);
  operation.journal({ ...entry, isDeclared: inputs !== undefined, login: login && digest(login), plan });
}

export interface DriftOptions {
  /** Set if no repair can make the object again. */
  needsPerson?: boolean;
  /** The secret that this drift is about, if a host finds that apart from the rest. */
  field?: string;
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
  const entry = entryOf(call, stored.inputs, stored.target, stored);

  const effects = differences.flatMap(({ key, effect }) => (effect ? { ...effect, author: authors.get(key) } : []));
  const drifted = joinEffects(effects).map(({ author, needsPerson, ...effect }): JournalChange => ({
    ...effect,
    ...author,
    origin: "drift",
    cluster: entry.cluster,
    undoneBy: needsPerson === true || options.needsPerson ? "person" : "repair",
  }));
  const logged = differences.flatMap((difference) => difference.logged ?? []);
  const fromLog = logged
    .flatMap(({ changes }) => changes)
    .map((effect): JournalChange => ({ ...effect, origin: "log", cluster: entry.cluster, undoneBy: "person" }));

  const key = JSON.stringify([stored.instance ?? call.key, entry.cluster, options.field]);
  const changes = withSecretNames(call, [stored.inputs], [...drifted, ...fromLog]);
  operation.journal({ ...entry, drift: { key, changes, advice: logged.map(({ advice }) => advice) } });
}
