// Plans for a host whose state cannot hold a secret. A plan has the secret's new value and no old one to compare it with. So
// it decides whether to send the secret by a version number, or by logging in with it.
import { hasUnknown, pick, type Props } from "../util/json";
import type { Call } from "./call";
import { type Plan, planChange } from "./plan";
import { verifySecrets } from "./read";
import { hasAuthor, type Stored } from "./stored";

/** What the program says about one secret that it gives. */
export interface WriteOnlySecret {
  field: string;
  hasVersion: boolean;
  hasNewVersion: boolean;
  /** Whether a plan is to log in with it. */
  isTried: boolean;
  /** Whether to send it, if an earlier plan of the same change has logged in and decided that. */
  earlierDecision?: boolean;
}

export interface WriteOnlyOptions {
  secrets: WriteOnlySecret[];
  /** Whether the host will update the resource in any case, for something that only its own state shows. */
  isUpdatedAnyway: boolean;
  /** Whether the plan is to make no request that it can do without. */
  isOffline: boolean;
  /** Whether this run has refreshed the resource, and whether it has imported it. */
  isRefreshed: boolean;
  isImported: boolean;
}

/** What a write does with one secret. */
export interface SecretPlan {
  field: string;
  /**
   * Why the secret is sent. It is absent if the secret is not sent.
   * - `new`: the cluster has not been given this value.
   * - `needed`: every write of the resource has to carry it.
   * - `drift`: it does not log in, and is known to have been changed on the cluster.
   * - `rejected`: it does not log in, but it may just as well be a new value in the program.
   */
  reason?: "new" | "needed" | "drift" | "rejected";
  /** Set if the decision was up to a login. A later plan of the same change must keep to it. */
  isByLogin?: boolean;
  /** For drift: the state as the login has found it, which names the author. */
  tried?: Stored;
}

export interface WriteOnlyPlan extends Plan {
  /** The state that the plan has compared the inputs with. It has the program's secrets, as if none had changed. */
  before: Stored;
  secrets: SecretPlan[];
}

/** The state, with these secrets as the ones that the cluster has. */
export const withSecrets = (stored: Stored, secrets: Props): Stored => ({
  ...stored,
  inputs: { ...stored.inputs, ...secrets },
});

async function planSecret(
  call: Call,
  before: Stored,
  secret: WriteOnlySecret,
  options: WriteOnlyOptions,
): Promise<SecretPlan> {
  const { field, hasVersion, earlierDecision } = secret;
  const { verifiedIf, sentWithEveryWrite } = call.definition.meta.get(field) ?? {};
  const wasSent = before.sentSecrets?.includes(field) === true;
  if (secret.hasNewVersion) return { field, reason: "new" };
  if (verifiedIf === undefined || !secret.isTried) {
    if (!wasSent) return { field, reason: "new" };
    return options.isUpdatedAnyway && sentWithEveryWrite ? { field, reason: "needed" } : { field };
  }
  if (hasUnknown(before.inputs[field])) return { field, reason: "new" };
  if (earlierDecision !== undefined) return earlierDecision ? { field, reason: "rejected" } : { field };

  const byLogin = { field, isByLogin: true };
  // Without a version, only a login can show that the value is new. So even an offline plan logs in then.
  if (options.isOffline && hasVersion) return wasSent ? byLogin : { ...byLogin, reason: "new" };
  const inputs = { ...before.inputs, [verifiedIf]: true };
  const tried = await verifySecrets(call, { ...before, inputs, drift: undefined });
  if (tried.inputs[field] !== undefined) return byLogin;
  const isDrift = !options.isImported && (hasAuthor(tried.drift) || (wasSent && hasVersion));
  return isDrift ? { ...byLogin, reason: "drift", tried } : { ...byLogin, reason: "rejected" };
}

/** Plans as `planChange` does, and decides which secrets to send. Those count among the effects, but not in the action. */
export async function planWithSecrets(
  call: Call,
  stored: Stored,
  inputs: Props,
  options: WriteOnlyOptions,
): Promise<WriteOnlyPlan> {
  const fields = options.secrets.map(({ field }) => field);
  const before = withSecrets(stored, pick(inputs, fields));
  const plan = planChange(call, before, inputs);
  const makesNewObject = plan.action === "recreate" || plan.action === "replace";
  if (makesNewObject) return { ...plan, before, secrets: fields.map((field) => ({ field, reason: "new" })) };

  const isUpdatedAnyway = options.isUpdatedAnyway || plan.action === "update";
  const secrets = await Promise.all(
    options.secrets.map((secret) => planSecret(call, before, secret, { ...options, isUpdatedAnyway })),
  );
  // Repairing drift that this run has found is no effect of its own, because the warning of that drift says as much.
  const changed = secrets.filter(
    ({ reason }) => reason === "new" || reason === "rejected" || (reason === "drift" && !options.isRefreshed),
  );
  if (changed.length === 0) return { ...plan, before, secrets };

  const hasOwnWarning = changed.some(({ reason }) => reason === "rejected");
  const { effects } = planChange(
    call,
    before,
    inputs,
    changed.map(({ field }) => [field]),
  );
  return {
    ...plan,
    before,
    secrets,
    effects: effects.map((each) => (each.part === "password" ? { ...each, hasOwnWarning } : each)),
  };
}

/** The secrets that the cluster has been given, after a write that was to send those in `toSend`. */
export function sentAfterWrite(before: Stored | undefined, after: Stored, toSend: string[]): string[] {
  const earlier = after.id === before?.id ? (before.sentSecrets ?? []) : [];
  const sentNow = toSend.filter((field) => after.inputs[field] !== undefined);
  return [...earlier.filter((field) => !toSend.includes(field)), ...sentNow];
}
