// A write-only value comes with a plan and an apply, but never with a refresh, and state cannot hold it. So a plan decides
// whether to send it: by logging in with it where that is possible, and otherwise by its version.
import { warnOfRecordedDrift } from "../../lifecycle/drift";
import { verifySecrets } from "../../lifecycle/read";
import type { Stored } from "../../lifecycle/stored";
import { isVerified } from "../../schema/definition";
import { hasUnknown, type Props, sameJson } from "../../util/json";
import type { TerraformCall } from "./call";
import { secretNames, snakeCase } from "./names";
import type { Need } from "./planClaims";
import { fromWire, NOT_YET_KNOWN, type Row } from "./values";

export function versionChanges({ prior = {}, config }: TerraformCall, field: string): boolean {
  const { version } = secretNames(field);
  return !sameJson(fromWire(prior[version], "number"), fromWire(config[version], "number"));
}

interface SecretsInPlan {
  stored: Stored;
  inputs: Props;
  /** Whether the plan changes something besides the secrets. */
  changesMore: boolean;
  /** The claim of the first plan, if an apply is making this one again. */
  first: Need | undefined;
}

/** What an update does with one secret that the configuration gives. */
export interface SecretPlan {
  field: string;
  /**
   * Why it is sent, if it is. `needed` is for one that every write has to carry. The last two are for one that does not log
   * in: it is known to have been changed on the cluster, or it may as well be a new value.
   */
  reason?: "new" | "needed" | "drift" | "rejected";
  /** Whether a login has decided that, or has been left out. An apply then keeps to the decision. */
  isByLogin?: boolean;
  /** For drift: the state that has its author. */
  tried?: Stored;
}

async function tryLogin(call: TerraformCall, field: string, { stored, inputs }: SecretsInPlan): Promise<SecretPlan> {
  const { definition, operation, config } = call;
  const { verifiedIf = "" } = definition.meta.get(field) ?? {};
  const isHeldByVersion = config[secretNames(field).version] != null && stored.sentSecrets?.includes(field) === true;
  // A login is a refresh of the password. Without a version, it is also the only way to see a new value.
  if (operation.hasUnknownSettings || (isHeldByVersion && operation.cli?.command.refreshes === false)) return { field };

  const declared = { ...stored.inputs, [field]: inputs[field], [verifiedIf]: true };
  const tried = await verifySecrets(call, { ...stored, inputs: declared, drift: undefined });
  if (tried.inputs[field] !== undefined) return { field };
  const hasAuthor = tried.drift?.authors.some(([, author]) => author !== "") ?? false;
  const isDrift = !operation.imported.has(call.key) && (hasAuthor || isHeldByVersion);
  return isDrift ? { field, reason: "drift", tried } : { field, reason: "rejected" };
}

async function planSecret(call: TerraformCall, field: string, plan: SecretsInPlan): Promise<SecretPlan> {
  const { definition } = call;
  const { stored, inputs, changesMore, first } = plan;
  if (versionChanges(call, field) || hasUnknown(inputs[field])) return { field, reason: "new" };
  if (!isVerified(definition, field, inputs)) {
    if (!stored.sentSecrets?.includes(field)) return { field, reason: "new" };
    return changesMore && definition.meta.get(field)?.sentWithEveryWrite ? { field, reason: "needed" } : { field };
  }
  const wasSent = first?.sends?.[field];
  if (wasSent !== undefined) return wasSent ? { field, reason: "rejected" } : { field };
  return { ...(await tryLogin(call, field, plan)), isByLogin: true };
}

/** Plans each secret of an update, and gives the attributes by which the plan shows those that it sends. */
export async function planSecrets(
  call: TerraformCall,
  plan: SecretsInPlan,
): Promise<{ secrets: SecretPlan[]; unknowns: Row }> {
  const { operation, report } = call;
  // Such a plan must not differ from the one that was shown, and nothing tells whether that one sent the password.
  const mayRepeatUnseenPlan = plan.changesMore && !operation.refreshed.has(call.key) && !operation.guard.seesFirstPlan;
  const secrets: SecretPlan[] = [];
  const unknowns: Row = {};
  for (const field of Object.keys(call.secrets)) {
    const secret = await planSecret(call, field, plan);
    const { value, sent } = secretNames(field);
    const isUnshown = secret.reason !== undefined && secret.isByLogin && mayRepeatUnseenPlan;
    if (isUnshown) report.warn(`${value} does not log in, so ${operation.wording.apply} sends it too.`);
    // Unknown values may turn out unchanged. The second plan can then send a password only if this one has left room for it.
    if ((secret.reason !== undefined && !isUnshown) || hasUnknown(plan.inputs)) unknowns[sent] = NOT_YET_KNOWN;
    secrets.push(secret);
  }
  return { secrets, unknowns };
}

/** Says why a secret is sent that does not log in. */
export function warnOfSecret(call: TerraformCall, { field, reason, tried }: SecretPlan, inputs: Props): void {
  const { operation, diagnostics, report } = call;
  const { value } = secretNames(field);
  if (tried) {
    const told = diagnostics.list.length;
    warnOfRecordedDrift(call, tried, { ...tried.inputs, [field]: inputs[field] }, { field });
    for (const warning of diagnostics.list.slice(told)) {
      warning.detail = `If you have given ${value} a new value, that is the cause: state has no password to compare it with.`;
    }
  } else if (reason === "rejected") {
    report.warn(
      `its password was changed, or was never the one in ${value}. ${operation.wording.apply} will set it, and whatever logs in with another one will be locked out. The cluster is ${operation.clusters.nameOf({})}.`,
    );
  }
  if (reason !== undefined || operation.imported.has(call.key)) warnOfVersion(call, field, inputs);
}

/** Warns where a secret will be sent less often, or more often, than its version suggests. */
export function warnOfVersion({ definition, report, config }: TerraformCall, field: string, inputs: Props): void {
  const { value, version } = secretNames(field);
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (config[version] == null && !isVerified(definition, field, inputs)) {
    report.warn(`no plan can see a new value of ${value}. Set ${version}, and raise it with each new value.`);
  } else if (config[version] != null && verifiedIf !== undefined && config[snakeCase(verifiedIf)] == null) {
    report.warn(
      `a plan that refreshes sends ${value} whenever it does not log in, even if ${version} stays the same. If its value is new in each run, set ${snakeCase(verifiedIf)} = false, or each apply changes the password. Otherwise set it to true, which ends this warning.`,
    );
  }
}
