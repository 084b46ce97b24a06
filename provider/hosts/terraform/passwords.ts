// A write-only value comes with a plan and an apply, but never with a refresh, and state cannot hold it. So a plan decides
// whether to send it: by logging in with it where that is possible, and otherwise by its version.
import { warnOfRecordedDrift } from "../../lifecycle/drift";
import { verifySecrets } from "../../lifecycle/read";
import type { Stored } from "../../lifecycle/stored";
import { isVerified } from "../../schema/definition";
import { hasUnknown, type Props, sameJson } from "../../util/json";
import type { TerraformCall } from "./call";
import { secretNames, snakeCase } from "./names";
import { fromWire, NOT_YET_KNOWN, type Row } from "./values";

/** Logs in with a secret, and warns if that fails. It cannot tell a change on the cluster from one in the configuration. */
async function failsLogin(call: TerraformCall, stored: Stored, inputs: Props, field: string): Promise<boolean> {
  const { definition, operation, diagnostics } = call;
  const { verifiedIf = "" } = definition.meta.get(field) ?? {};
  const declared = { ...stored.inputs, [field]: inputs[field], [verifiedIf]: true };
  const tried = await verifySecrets(call, { ...stored, inputs: declared, drift: undefined });
  if (tried.inputs[field] !== undefined) return false;

  const { value } = secretNames(field);
  const hasAuthor = tried.drift?.authors.some(([, author]) => author !== "") ?? false;
  if (!operation.imported.has(call.key) && (hasAuthor || stored.sentSecrets?.includes(field))) {
    const told = diagnostics.list.length;
    warnOfRecordedDrift(call, tried, declared);
    for (const warning of diagnostics.list.slice(told)) {
      warning.detail = `If you have given ${value} a new value, that is the cause: state has no password to compare it with.`;
    }
  } else {
    // The provider has never sent this password, so it cannot know that the account ever had it.
    call.report.warn(
      `its password was changed, or was never the one in ${value}. ${operation.wording.apply} will set it, and whatever logs in with another one will be locked out.`,
    );
  }
  return true;
}

export function versionChanges({ prior = {}, config }: TerraformCall, field: string): boolean {
  const { version } = secretNames(field);
  return !sameJson(fromWire(prior[version], "number"), fromWire(config[version], "number"));
}

interface SecretsInPlan {
  stored: Stored;
  inputs: Props;
  /** Whether the plan changes something besides the secrets. */
  changesMore: boolean;
}

/** Whether an update is to send a secret that the configuration gives, and whether the plan's attributes can show that. */
async function planSecret(
  call: TerraformCall,
  field: string,
  { stored, inputs, changesMore }: SecretsInPlan,
): Promise<"keep" | "send" | "sendUnshown"> {
  const { definition, operation, report } = call;
  const { value } = secretNames(field);
  if (versionChanges(call, field) || hasUnknown(inputs[field])) return "send";
  if (!isVerified(definition, field, inputs)) {
    const isNeeded = changesMore && definition.meta.get(field)?.sentWithEveryWrite;
    return isNeeded || !stored.sentSecrets?.includes(field) ? "send" : "keep";
  }
  if (operation.hasUnknownSettings || !(await failsLogin(call, stored, inputs, field))) return "keep";
  if (operation.refreshed.has(call.key) || !changesMore) return "send";
  // Without a refresh this may be the plan that an apply makes again, which must not differ from the one that was shown.
  report.warn(`${value} does not log in, so ${operation.wording.apply} sends it too.`);
  return "sendUnshown";
}

/** The secrets that an update is to send, and the attributes by which its plan shows that. */
export async function planSecrets(
  call: TerraformCall,
  plan: SecretsInPlan,
): Promise<{ toSend: string[]; unknowns: Row }> {
  const { inputs } = plan;
  const toSend: string[] = [];
  const unknowns: Row = {};
  for (const field of Object.keys(call.secrets)) {
    const verdict = await planSecret(call, field, plan);
    // Unknown values may turn out unchanged. The second plan can then send a password only if this one has left room for it.
    if (verdict === "send" || hasUnknown(inputs)) unknowns[secretNames(field).sent] = NOT_YET_KNOWN;
    if (verdict !== "keep") toSend.push(field);
    if (verdict !== "keep" || call.operation.imported.has(call.key)) warnOfVersion(call, field, inputs);
  }
  return { toSend, unknowns };
}

/** Warns where a secret will be sent less often, or more often, than its version suggests. */
export function warnOfVersion({ definition, report, config }: TerraformCall, field: string, inputs: Props): void {
  const { value, version } = secretNames(field);
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (config[version] == null && !isVerified(definition, field, inputs)) {
    report.warn(`no plan can see a new value of ${value}. Set ${version}, and raise it with each new value.`);
  } else if (config[version] != null && verifiedIf !== undefined && config[snakeCase(verifiedIf)] == null) {
    report.warn(
      `${value} is sent whenever it does not log in, even if ${version} stays the same. If its value is new in each run, set ${snakeCase(verifiedIf)} = false, or each apply changes the password. Otherwise set it to true, which ends this warning.`,
    );
  }
}
