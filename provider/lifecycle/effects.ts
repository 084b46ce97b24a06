// Finds what a plan means for access. It works out the states before and after, and has the resource describe that transition.
import { essenceOf } from "../cluster/change";
import { subjectIs } from "../cluster/effects";
import type { Target } from "../cluster/settings/sources";
import { describeTrust } from "../cluster/trust";
import { draftOf } from "../schema/definition";
import type { PlannedEffect, Transition } from "../schema/plan";
import { pick, type Props } from "../util/json";
import type { Path } from "../util/paths";
import type { Call } from "./call";
import { changedPaths, fieldsOf } from "./differences";
import { stateOf, type Stored } from "./stored";

interface PlannedTransition extends Pick<
  Transition<Props, Props>,
  "before" | "after" | "isAdoption" | "isReplacement" | "isGone" | "login" | "seenAt"
> {
  /** The paths that are to be written even if their values do not differ. */
  unconfirmed?: Path[];
}

export function effectsOf(call: Call, { unconfirmed = [], ...step }: PlannedTransition): PlannedEffect[] {
  const { before, after } = step;
  const { definition, operation, isSecret } = call;
  const written = fieldsOf([...changedPaths(definition, before ?? {}, after ?? {}), ...unconfirmed]);
  return definition.describePlan({
    ...step,
    after: after && draftOf(definition, after),
    writes: (field) => written.includes(field),
    isSecret,
    now: call.now,
    wording: operation.wording,
  });
}

/** Making a deleted object again only repairs drift. So the effects are the changes to the inputs since it was deleted. */
export function effectsOfRemaking(call: Call, deleted: Props, inputs: Props): PlannedEffect[] {
  const { fields, meta } = call.definition;
  const secrets = fields.filter((field) => meta.get(field)?.secret);
  return effectsOf(call, { before: { ...pick(inputs, secrets), ...deleted }, after: inputs, isGone: true });
}

/**
 * The drift that this run has read. The run has reported it, so a plan does not list its repair among the effects. It does
 * list the repair of drift that an earlier run has saved, because whoever applies the plan may not know of that drift.
 */
export const freshDrift = ({ operation }: Call, stored: Stored): Stored["drift"] =>
  stored.seenAt === operation.startedAt ? stored.drift : undefined;

export function effectsOfUpdate(call: Call, stored: Stored, step: PlannedTransition): PlannedEffect[] {
  const all = effectsOf(call, { ...step, seenAt: stored.seenAt, before: stateOf(stored) });
  const drift = freshDrift(call, stored);
  if (!drift) return all;
  const withoutDrift = effectsOf(call, { ...step, before: drift.before });
  return all.filter((effect) => withoutDrift.some((other) => essenceOf(effect) === essenceOf(other)));
}

/** How the target's settings accept more certificates than those in state did. */
export function effectsOfTrust({ operation }: Call, stored: Stored, target: Target): PlannedEffect[] {
  const trust = operation.clusters.settings.expectedTrust(target);
  const effects = trust ? describeTrust(stored.trust, trust, stored.cluster.certificate) : [];
  return effects.map((effect) => ({ ...effect, isOfCluster: true }));
}

/** What it means that a program starts to ignore the changes at these paths. Only a review tells of that. */
export function effectsOfIgnoring(call: Call, inputs: Props, paths: Path[]): PlannedEffect[] {
  const { definition, operation } = call;
  const named = fieldsOf(paths);
  const fields = definition.fields.filter((field) => named.includes(field) || named.includes("*"));
  if (fields.length === 0) return [];
  const [about] = [...effectsOf(call, { after: inputs }), ...effectsOf(call, { before: inputs })];
  if (!about) return [];
  const severity = fields.every((field) => definition.meta.get(field)?.minor) ? "low" : "high";
  const state = `no longer checked for changes in ${fields.map((field) => operation.wording.field(field)).join(", ")}`;
  return [{ ...subjectIs(about, state, severity), hasOwnWarning: true }];
}
