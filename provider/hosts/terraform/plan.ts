// The CLI's requests for a plan. Each one checks the configuration, gets the plan from the lifecycle, has the guard approve
// it, and turns it into a row.
import { announce, announceCreate, announceDelete, recordChange, warnOfReplacement } from "../../lifecycle/announce";
import { checkInputs } from "../../lifecycle/check";
import { recordPlan } from "../../lifecycle/journalEntries";
import { claimantOf } from "../../lifecycle/ownership";
import * as plans from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import { planWithSecrets, withSecrets } from "../../lifecycle/writeOnly";
import { pick, type Props } from "../../util/json";
import { layoutOf } from "./attributes";
import { reportFailures, type TerraformCall } from "./call";
import { decode, type Encoded, type Notes, valuesIn } from "./codec";
import { effectsOfHiding } from "./ignored";
import { roundedIntegers } from "./integers";
import { snakeCase, typeName } from "./names";
import { missingVersions, secretsOf, warnOfSecrets } from "./passwords";
import { changesRow, configuredRow, rowOfChange, rowOfCreate, unknownArguments } from "./plannedRow";
import type { Row } from "./values";

export interface Planned extends Encoded {
  /** The attributes whose change needs a new object. */
  replaces?: string[];
}

/** What the configuration says of a resource, by the names of its fields. */
export function declaredIn({ definition, config, secrets, prior }: TerraformCall, row = config): Props {
  return { ...valuesIn(layoutOf(definition).inputs, row, prior), ...secrets };
}

/** Returns the valid inputs in a row, or reports why there are none. */
function check(call: TerraformCall, row: Row, stored?: Stored): Props | undefined {
  const declared = declaredIn(call, row);
  if (call.definition.outputsAt?.(declared, call.now))
    call.operation.guard.keepTimeOfFirstPlan(call, { ...call.definition.defaults, ...declared });
  const { inputs, failures } = checkInputs(call, declared, {
    // A secret that has been sent counts as unchanged, so that a settled resource gets no warnings.
    olds: stored && withSecrets(stored, pick(call.secrets, stored.sentSecrets ?? [])).inputs,
    beforeDrift: stored?.drift?.before,
    warn: call.report.warn,
  });
  if (failures.length === 0) failures.push(...roundedIntegers(call));
  failures.push(...missingVersions(call));
  reportFailures(call, failures);
  return failures.length === 0 ? inputs : undefined;
}

export async function planCreate(call: TerraformCall): Promise<Planned | undefined> {
  const inputs = check(call, call.config);
  if (!inputs) return undefined;
  const plan = plans.planCreate(call, inputs);
  const { claim, isRepeated, replaced } = await call.operation.guard.approveCreate(call, plan);
  if (isRepeated) {
    recordPlan(call, { ...plan, action: "create", isRepeated });
  } else {
    if (replaced) announceDelete(call, replaced, true);
    announceCreate(call, plan);
  }
  // The delete of a replacement gets these notes too, and needs `creates` and `wasImported`.
  const creates = claimantOf(call, inputs)?.name.label;
  return {
    row: rowOfCreate(call, plan),
    notes: { instance: call.key, claim, creates, plannedAt: call.now(), wasImported: call.notes.wasImported },
  };
}

/** A plan is not told which resource `-replace` names. But a cluster has one of each setting, so the type is a good guess. */
const mayBeReplaced = ({ definition, operation }: TerraformCall): boolean | undefined =>
  definition.isClusterWide && operation.cli?.command.replacedTypes?.includes(typeName(definition.kind));

export async function planUpdate(call: TerraformCall, prior: Row): Promise<Planned | undefined> {
  const { definition, operation, notes } = call;
  const stored = decode(definition, prior, notes);
  const row = configuredRow(call, prior);
  const inputs = check(call, row, stored);
  if (!inputs) return undefined;

  const history = operation.guard.historyOf(call, stored);
  const plan = await planWithSecrets(call, stored, inputs, {
    ...history,
    secrets: secretsOf(call, history),
    isUpdatedAnyway: changesRow(definition, prior, row),
    isOffline: operation.hasUnknownSettings || operation.cli?.command.refreshes === false,
  });
  const { claim, isRepeated } = operation.guard.approveChange(call, stored, plan, unknownArguments(call));
  if (isRepeated) {
    recordChange(call, plan.before, plan, isRepeated);
  } else {
    announce(call, plan.before, { ...plan, effects: [...plan.effects, ...effectsOfHiding(call, stored)] });
    warnOfSecrets(call, plan);
    // The CLI plans a replacement's create in a second call, and drops the warnings of that call.
    if (plan.action === "replace") warnOfReplacement(call, plan);
    else if (mayBeReplaced(call)) warnOfReplacement(call, plan, "If -replace names this resource: ");
  }
  const toSend = plan.secrets.flatMap(({ field, reason }) => (reason ? field : []));
  return {
    row: rowOfChange(call, { prior, row, plan, history }),
    notes: { ...notes, claim, toSend, plannedAt: call.now() },
    replaces: plan.replaces.map(snakeCase),
  };
}

export function planDestroy(call: TerraformCall, prior: Row): Notes {
  const stored = decode(call.definition, prior, call.notes);
  const { claim, isRepeated } = call.operation.guard.approveDelete(call, stored);
  if (!isRepeated) announceDelete(call, stored);
  return { ...call.notes, claim };
}
