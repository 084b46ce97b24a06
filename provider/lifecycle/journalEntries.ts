// Writes a resource's plan and its drift into the journal, without anything that the resource keeps secret.
import { type Author, type Described, joinEffects, toDescribed } from "../cluster/change";
import type { Target } from "../cluster/settings/sources";
import { objectNameOf } from "../schema/definition";
import type { Difference } from "../schema/drift";
import type { PlannedEffect } from "../schema/plan";
import { digest } from "../util/digest";
import type { Props } from "../util/json";
import type { Call } from "./call";
import { digestName } from "./claims";
import type { JournalChange, ResourceEntry } from "./journal";
import { accountGroup } from "./secretAccounts";
import type { Stored } from "./stored";

export function clusterNameOf({ operation, isSecret }: Call, target: Target): string {
  return isSecret("cluster") ? "a cluster whose name is secret" : operation.clusters.settings.nameOf(target);
}

function entryOf(call: Call, inputs: Props, target: Target, stored?: Stored): ResourceEntry {
  const { definition, isSecret } = call;
  const name = objectNameOf(definition, inputs);
  return {
    type: "resource",
    cluster: clusterNameOf(call, target),
    address: stored?.cluster.address,
    object: name && digestName(definition.kind, name),
    secretFields: definition.fields.filter(isSecret),
    instance: stored?.instance,
  };
}

const changeOf = (
  { report }: Call,
  origin: JournalChange["origin"],
  cluster: string,
  described: Described,
): JournalChange => ({
  ...described,
  origin,
  cluster,
  text: report.redact(described.text),
});

export interface PlanRecord {
  effects: PlannedEffect[];
  target: Target;
  /** The inputs that the program declares. A delete has none. */
  inputs?: Props;
  stored?: Stored;
}

export function recordPlan(call: Call, { effects, target, inputs, stored }: PlanRecord): void {
  const { operation, report } = call;
  if (!operation.journal) return;
  const entry = entryOf(call, inputs ?? stored?.inputs ?? {}, target, stored);
  const plan = joinEffects(effects).map(({ unlessDeclared, ...effect }) => ({
    ...changeOf(call, "plan", entry.cluster, toDescribed(report.conceal(effect), "plan")),
    unlessDeclared: unlessDeclared && digest(unlessDeclared.name.label),
  }));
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
  const { operation, report } = call;
  if (!operation.journal) return;
  const entry = entryOf(call, stored.inputs, stored.target, stored);

  const effects = differences.flatMap(({ key, effect }) => (effect ? { ...effect, author: authors.get(key) } : []));
  const drifted = joinEffects(effects).map(({ author, needsPerson, ...effect }): JournalChange => ({
    ...changeOf(call, "drift", entry.cluster, toDescribed(report.conceal(effect), "drift", author)),
    undoneBy: needsPerson === true || options.needsPerson ? "person" : "repair",
  }));
  const logged = differences.flatMap((difference) => difference.logged ?? []);
  const fromLog = logged
    .flatMap(({ changes }) => changes)
    .map((described): JournalChange => ({ ...changeOf(call, "log", entry.cluster, described), undoneBy: "person" }));

  const key = JSON.stringify([stored.instance ?? call.key, entry.cluster, options.field]);
  operation.journal({
    ...entry,
    secretAccounts: operation.messages.secretNames.foundIn([drifted, fromLog]).map(accountGroup),
    drift: { key, changes: [...drifted, ...fromLog], advice: logged.map(({ advice }) => advice) },
  });
}
