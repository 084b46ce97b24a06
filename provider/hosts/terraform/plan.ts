import { announce, announceCreate, announceDelete, describePlanned, severeAmong } from "../../lifecycle/announce";
import { checkInputs } from "../../lifecycle/check";
import { claimantOf } from "../../lifecycle/ownership";
import * as plans from "../../lifecycle/plan";
import type { Stored } from "../../lifecycle/stored";
import { pick, type Props } from "../../util/json";
import { layoutOf } from "./attributes";
import { reportFailures, type TerraformCall } from "./call";
import { decode, type Encoded, type Notes, valuesIn } from "./codec";
import type { RunHistory } from "./guard";
import { roundedIntegers } from "./integers";
import { snakeCase, typeName } from "./names";
import { missingVersions, planSecrets, type SecretPlan, versionChanges, warnOfSecret } from "./passwords";
import { defaultBooleans, keptByUpdate, newRow, outputsIn, unchangedArguments, unknownArguments } from "./plannedRow";
import { NOT_YET_KNOWN, type Row } from "./values";

export interface Planned extends Encoded {
  /** The attributes whose change needs a new object. */
  replaces?: string[];
}

/** What the configuration says of a resource, by the names of its fields. */
export function declaredIn({ definition, config, secrets, prior }: TerraformCall, row = config): Props {
  return { ...valuesIn(layoutOf(definition).inputs, row, prior), ...secrets };
}

/**
 * An apply plans each change again, and that second plan must fit the first. So an argument that the first plan did not
 * wholly know must stay as the configuration has it, even if state has the same value in another form.
 */
function argumentsToEcho(call: TerraformCall, history: RunHistory, changesSomething: boolean): string[] {
  if (history.firstPlan) return history.firstPlan.unknownArguments ?? [];
  // The first plan's claim may be out of reach. A second plan that changes nothing then shows that something was unknown.
  return history.isSecondPlan && !changesSomething ? layoutOf(call.definition).inputs.map(({ name }) => name) : [];
}

export async function planCreate(call: TerraformCall): Promise<Planned | undefined> {
  const { definition, operation, key, config } = call;
  const { inputs, failures } = checkInputs(call, declaredIn(call), { warn: call.report.warn });
  if (failures.length === 0) failures.push(...roundedIntegers(call));
  failures.push(...missingVersions(call));
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;

  const plan = plans.planCreate(call, inputs);
  const { claim, isRepeated, replaced } = await operation.guard.approveCreate(call, plan);
  if (!isRepeated) {
    if (replaced) announceDelete(call, replaced, true);
    announceCreate(call, plan, {});
  }
  // The CLI itself refuses a second plan that has another value here, which holds even where the guard cannot read the first.
  const plannedFor = operation.clusters.expectedIdentity({}).address ?? NOT_YET_KNOWN;
  return {
    row: { ...newRow(definition, config), ...outputsIn(definition, plan), planned_for: plannedFor },
    notes: {
      instance: key,
      creates: claimantOf(call, inputs)?.name.label,
      claim,
      // The delete of a replacement gets these notes.
      wasImported: call.notes.wasImported,
    },
  };
}

/**
 * The CLI drops the warnings of a replacement's create, so the plan before it gives them. That plan is not told which resource
 * `-replace` names. A cluster has one of each setting, so for a setting the type is enough for a warning with a condition.
 */
function warnOfReplacement(call: TerraformCall, inputs: Props, isCertain: boolean): void {
  const { definition, operation, report } = call;
  const isNamed = definition.isClusterWide && operation.cli?.command.replacedTypes?.includes(typeName(definition.kind));
  if (!isCertain && !isNamed) return;
  const condition = isCertain ? "" : "If -replace names this resource: ";
  for (const effect of severeAmong(plans.planCreate(call, inputs).effects)) {
    report.warnOfCluster(condition + describePlanned(call, effect, {}));
  }
}

/** Announces an update, with the secrets that it is to change. `stored` and `basePlan` are as if none had changed. */
function announceUpdate(
  call: TerraformCall,
  stored: Stored,
  basePlan: plans.Plan,
  secrets: SecretPlan[],
  history: RunHistory,
): void {
  const { inputs } = basePlan;
  const isRepair = (reason: SecretPlan["reason"]): boolean => reason === "drift" && history.isRefreshed;
  const changed = secrets.filter(({ reason }) => reason !== undefined && reason !== "needed" && !isRepair(reason));
  const unconfirmed = [...(stored.unconfirmed ?? []), ...changed.map(({ field }) => [field])];
  const plan = changed.length === 0 ? basePlan : plans.planChange(call, { ...stored, unconfirmed }, inputs);
  const hasOwnWarning = changed.some(({ reason }) => reason === "rejected");
  const effects = plan.effects.map((effect) => (effect.part === "password" ? { ...effect, hasOwnWarning } : effect));
  announce(call, stored, { ...plan, effects }, {});
  for (const secret of secrets) warnOfSecret(call, secret, inputs);
  warnOfReplacement(call, inputs, plan.action === "replace");
}

export async function planUpdate(call: TerraformCall, prior: Row): Promise<Planned | undefined> {
  const { definition, operation, config, secrets, notes, report } = call;
  const layout = layoutOf(definition);
  const stored = decode(definition, prior, notes);
  const row: Row = {
    ...newRow(definition, config),
    ...unchangedArguments(definition, prior, config),
    planned_for: prior.planned_for,
  };
  // State has no secrets, so those that were sent stand as unchanged. That keeps a settled resource free of warnings.
  const olds = { ...stored.inputs, ...pick(secrets, stored.sentSecrets ?? []) };
  const beforeDrift = stored.drift?.before;
  const { inputs, failures } = checkInputs(call, declaredIn(call, row), { olds, beforeDrift, warn: report.warn });
  if (failures.length === 0) failures.push(...roundedIntegers(call));
  failures.push(...missingVersions(call));
  reportFailures(call, failures);
  if (failures.length > 0) return undefined;

  // The lifecycle plans as if no secret had changed. Which ones to send is decided below.
  const withSecrets = { ...stored, inputs: { ...stored.inputs, ...secrets } };
  const plan = plans.planChange(call, withSecrets, inputs);
  const changed = layout.inputs.flatMap(({ name, field }) => (row[name] === prior[name] ? [] : field.name));
  const changesMore = plan.action !== "keep" || changed.length + (prior.findings as unknown[]).length > 0;
  const hasNewVersion = layout.secrets.some((field) => versionChanges(call, field));
  const history = operation.guard.historyOf(call, stored);
  const first = history.firstPlan;
  const toEcho = argumentsToEcho(call, history, changesMore || hasNewVersion);
  const keepsObject = plan.action === "keep" || plan.action === "update";
  const { secrets: secretPlans = [], unknowns } = keepsObject
    ? await planSecrets(call, { stored, inputs, changesMore, history })
    : {};
  const { claim, isRepeated } = operation.guard.approveChange(call, stored, plan, {
    unknownArguments: unknownArguments(definition, config),
    sends: Object.fromEntries(
      secretPlans.flatMap(({ field, reason, isByLogin }) => (isByLogin ? [[field, reason !== undefined]] : [])),
    ),
  });
  if (!isRepeated) announceUpdate(call, withSecrets, plan, secretPlans, history);

  // After a replacement's plan, the CLI asks for the plan of a create, and for none of the delete.
  const defaults = defaultBooleans(definition, prior, config);
  if (plan.action === "replace") return { row: { ...row, ...defaults }, notes, replaces: plan.replaces.map(snakeCase) };
  const planned = { ...row, ...outputsIn(definition, plan), ...pick(config, toEcho) };
  const plannedNotes = { ...notes, claim };
  if (plan.action === "recreate")
    return { row: { ...planned, ...defaults }, notes: { ...plannedNotes, toSend: Object.keys(secrets) } };
  const toSend = secretPlans.flatMap(({ field, reason }) => (reason ? field : []));
  // The CLI saves the private bytes only in an update, so one attribute has to change if the first plan changed no other.
  const isUpdatedAnyway = changesMore || hasNewVersion || toSend.length > 0 || Boolean(first?.unknownArguments?.length);
  const forTrust = plan.savesTrust && !isUpdatedAnyway && { cluster_identity: NOT_YET_KNOWN };
  // Only an update is planned a second time.
  const isUpdated = isUpdatedAnyway || plan.savesTrust === true || first !== undefined || toEcho.length > 0;
  return {
    row: {
      ...planned,
      ...(isUpdated && defaults),
      ...keptByUpdate(definition, prior, changed),
      ...unknowns,
      ...forTrust,
    },
    notes: { ...plannedNotes, toSend },
  };
}

export function planDestroy(call: TerraformCall, prior: Row): Notes {
  const stored = decode(call.definition, prior, call.notes);
  const { claim, isRepeated } = call.operation.guard.approveDelete(call, stored);
  if (!isRepeated) announceDelete(call, stored);
  return { ...call.notes, claim };
}

/** A destroy starts with an ordinary plan, of which it uses only the refresh. So nothing in that plan may stop it. */
export function planBeforeDestroy({ definition, prior, config }: TerraformCall): Row {
  const row = newRow(definition, config);
  if (!prior) return row;
  const outputs = layoutOf(definition).outputs.map(({ name }) => name);
  return { ...row, ...keptByUpdate(definition, prior, []), ...pick(prior, outputs) };
}
