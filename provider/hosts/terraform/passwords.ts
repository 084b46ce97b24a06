// A password is a write-only argument. The CLI sends it with a plan and an apply but never with a refresh, and state cannot
// hold it. This file reads the arguments that go with a password, and `lifecycle/writeOnly.ts` decides whether to send it.
import { DEFAULT_CLUSTER } from "../../cluster/change";
import { warnOfRecordedDrift } from "../../lifecycle/drift";
import type { Stored } from "../../lifecycle/stored";
import type { WriteOnlyPlan, WriteOnlySecret } from "../../lifecycle/writeOnly";
import { type Failure, failure } from "../../schema/validate";
import { sameJson } from "../../util/json";
import type { TerraformCall } from "./call";
import type { RunHistory } from "./guard";
import { secretNames, snakeCase } from "./names";
import { fromWire, type Row } from "./values";

export function versionChanges({ prior = {}, config }: TerraformCall, field: string): boolean {
  const { version } = secretNames(field);
  return !sameJson(fromWire(prior[version], "number"), fromWire(config[version], "number"));
}

const hasVersion = (row: Row, field: string): boolean => row[secretNames(field).version] != null;

/**
 * Whether a plan logs in with the password. One that has a version may be generated anew in each run, and would then
 * never log in. So a plan tries it only if the configuration asks for that.
 */
function isTried({ definition, config }: TerraformCall, field: string): boolean {
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (verifiedIf === undefined) return false;
  return (config[snakeCase(verifiedIf)] ?? !hasVersion(config, field)) !== false;
}

/** Says why this plan cannot log in with the password, if it cannot. */
function obstacleToLogin({ definition, operation, config, prior }: TerraformCall, field: string): string | undefined {
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (verifiedIf === undefined) return "no plan can try it";
  const name = snakeCase(verifiedIf);
  if ((config[name] ?? true) !== true) return `${name} is not true`;
  return prior && operation.hasUnknownSettings ? "the provider's settings are not known until the apply" : undefined;
}

/** Refuses a password that has no version and that no plan tries, because a new value would never be sent. */
export function missingVersions(call: TerraformCall): Failure[] {
  return Object.keys(call.secrets).flatMap((field) => {
    const cause = hasVersion(call.config, field) ? undefined : obstacleToLogin(call, field);
    if (cause === undefined) return [];
    const reason = `needs a version, because ${cause}. Set ${secretNames(field).version}, and raise it with each new value.`;
    return failure(call.operation.wording, field, reason);
  });
}

/**
 * The passwords that still count as sent after a refresh. If someone has made the object again, it has lost them. A login
 * finds that out for a password without a version, so only those that have a version are dropped here.
 */
export function sentAfterRefresh(prior: Row, { id, sentSecrets }: Stored): Stored["sentSecrets"] {
  return sentSecrets?.filter((field) => id === prior.id || !hasVersion(prior, field));
}

/** The secrets that the resource's block gives. */
export function secretsOf(call: TerraformCall, { firstPlan }: RunHistory): WriteOnlySecret[] {
  return Object.keys(call.secrets).map((field) => ({
    field,
    hasVersion: hasVersion(call.config, field),
    hasNewVersion: versionChanges(call, field),
    isTried: isTried(call, field),
    earlierDecision: firstPlan?.sends?.[field],
  }));
}

/** Warns of each secret that the plan sends because it does not log in. */
export function warnOfSecrets(call: TerraformCall, { secrets, inputs }: WriteOnlyPlan): void {
  const { operation, diagnostics, report } = call;
  for (const { field, reason, tried } of secrets) {
    const { value } = secretNames(field);
    if (tried) {
      const earlier = diagnostics.list.length;
      warnOfRecordedDrift(call, tried, { ...tried.inputs, [field]: inputs[field] }, { scope: field });
      for (const warning of diagnostics.list.slice(earlier)) {
        warning.detail = `If you have given ${value} a new value, that is the cause: state has no password to compare it with.`;
      }
    } else if (reason === "rejected") {
      report.warn(
        `its password was changed, or was never the one in ${value}. ${operation.wording.apply} will set it, and whatever logs in with another one will be locked out. The cluster is ${operation.clusters.settings.describe({}) ?? DEFAULT_CLUSTER}.`,
      );
    }
  }
}
