// A write-only value comes with a plan and an apply, but never with a refresh, and state cannot hold it. So a plan decides
// whether to send it: by its version, or by logging in with it.
import { ElementError } from "../../client/errors";
import { warnOfRecordedDrift } from "../../lifecycle/drift";
import { verifySecrets } from "../../lifecycle/read";
import { hasAuthor, type Stored } from "../../lifecycle/stored";
import { type Failure, failure } from "../../schema/validate";
import { hasUnknown, type Props, sameJson } from "../../util/json";
import type { TerraformCall } from "./call";
import type { RunHistory } from "./guard";
import { secretNames, snakeCase } from "./names";
import { fromWire, NOT_YET_KNOWN, type Row } from "./values";

export function versionChanges({ prior = {}, config }: TerraformCall, field: string): boolean {
  const { version } = secretNames(field);
  return !sameJson(fromWire(prior[version], "number"), fromWire(config[version], "number"));
}

const hasVersion = (row: Row, field: string): boolean => row[secretNames(field).version] != null;

/** A value that has a version may be new in each run, and would then never log in. So it is tried only on request. */
function isTried({ definition, config }: TerraformCall, field: string): boolean {
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (verifiedIf === undefined) return false;
  return (config[snakeCase(verifiedIf)] ?? !hasVersion(config, field)) !== false;
}

/** Why a login cannot tell this plan whether a secret is new. */
function whyNotTried({ definition, operation, config, prior }: TerraformCall, field: string): string | undefined {
  const { verifiedIf } = definition.meta.get(field) ?? {};
  if (verifiedIf === undefined) return "no plan can try it";
  const name = snakeCase(verifiedIf);
  if ((config[name] ?? true) !== true) return `${name} is not true`;
  return prior && operation.hasUnknownSettings ? "the provider's settings are not known until the apply" : undefined;
}

/** Without a login and without a version, a new value would never be sent. */
export function missingVersions(call: TerraformCall): Failure[] {
  return Object.keys(call.secrets).flatMap((field) => {
    const cause = hasVersion(call.config, field) ? undefined : whyNotTried(call, field);
    if (cause === undefined) return [];
    const reason = `needs a version, because ${cause}. Set ${secretNames(field).version}, and raise it with each new value.`;
    return failure(call.operation.wording, field, reason);
  });
}

/** Another object in the place of the one in state has none of its secrets, and no login may find that out. */
export function sentAfterRefresh(prior: Row, { id, sentSecrets }: Stored): Stored["sentSecrets"] {
  return sentSecrets?.filter((field) => id === prior.id || !hasVersion(prior, field));
}

interface SecretsInPlan {
  stored: Stored;
  inputs: Props;
  /** Whether the plan changes something besides the secrets. */
  changesMore: boolean;
  history: RunHistory;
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

async function tryLogin(
  call: TerraformCall,
  field: string,
  { stored, inputs, history }: SecretsInPlan,
): Promise<SecretPlan> {
  const { definition, operation, config } = call;
  const { verifiedIf = "" } = definition.meta.get(field) ?? {};
  const wasSent = stored.sentSecrets?.includes(field) === true;
  // A login is a refresh of the password. Without a version, it is also the only way to see a new value.
  const isOffline = operation.hasUnknownSettings || operation.cli?.command.refreshes === false;
  if (isOffline && hasVersion(config, field)) return wasSent ? { field } : { field, reason: "new" };

  const declared = { ...stored.inputs, [field]: inputs[field], [verifiedIf]: true };
  const tried = await verifySecrets(call, { ...stored, inputs: declared, drift: undefined });
  if (tried.inputs[field] !== undefined) return { field };
  const isDrift = !history.isImported && (hasAuthor(tried.drift) || (wasSent && hasVersion(config, field)));
  return isDrift ? { field, reason: "drift", tried } : { field, reason: "rejected" };
}

async function planSecret(call: TerraformCall, field: string, plan: SecretsInPlan): Promise<SecretPlan> {
  const { definition } = call;
  const { stored, inputs, changesMore, history } = plan;
  if (versionChanges(call, field)) return { field, reason: "new" };
  if (!isTried(call, field)) {
    if (!stored.sentSecrets?.includes(field)) return { field, reason: "new" };
    return changesMore && definition.meta.get(field)?.sentWithEveryWrite ? { field, reason: "needed" } : { field };
  }
  if (hasUnknown(inputs[field])) return { field, reason: "new" };
  const isPlanned = history.firstPlan?.sends?.[field];
  if (isPlanned !== undefined) return isPlanned ? { field, reason: "rejected" } : { field };
  return { ...(await tryLogin(call, field, plan)), isByLogin: true };
}

function mayBeRotated({ report }: TerraformCall, field: string): ElementError {
  const { value, version } = secretNames(field);
  return new ElementError(
    `${report.label} was not changed, because ${value} does not log in, and the provider cannot see whether the plan was to send it. The password may have been rotated since. To send it, set or raise ${version}, and plan again. If the plan is encrypted, you can also apply without a saved plan.`,
  );
}

/** Plans each secret of an update, and gives the attributes by which the plan shows those that it sends. */
export async function planSecrets(
  call: TerraformCall,
  plan: SecretsInPlan,
): Promise<{ secrets: SecretPlan[]; unknowns: Row }> {
  const { operation } = call;
  const mayRepeatUnseenPlan = operation.guard.mayRepeatUnseenPlan(call);
  const secrets: SecretPlan[] = [];
  const unknowns: Row = {};
  for (const field of Object.keys(call.secrets)) {
    const secret = await planSecret(call, field, plan);
    const isRejected = secret.reason === "rejected" || secret.reason === "drift";
    if (isRejected && mayRepeatUnseenPlan) throw mayBeRotated(call, field);
    // Unknown values may turn out unchanged. The second plan can then send a password only if this one has left room for it.
    if (secret.reason !== undefined || hasUnknown(plan.inputs)) unknowns[secretNames(field).sent] = NOT_YET_KNOWN;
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
}
