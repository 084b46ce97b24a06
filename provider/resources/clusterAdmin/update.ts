import { ElementError } from "../../client/errors";
import type { Admin } from "../../client/objects";
import { takesAccessAway } from "../../cluster/admins/access";
import type { Admins } from "../../cluster/admins/admins";
import { asDeclared, withOriginals } from "../../cluster/admins/attributes";
import { modifyAdmin, noLongerThere } from "../../cluster/admins/modify";
import { newPassword } from "../../cluster/effects";
import type { Context } from "../../schema/context";
import type { Live } from "../../schema/objects";
import type { Update } from "../../schema/plan";
import { digest } from "../../util/digest";
import type { Props } from "../../util/json";
import { quote } from "../../util/quote";
import { keepingSignOnUsable } from "../signOn";
import { accessChange, applyChange, whileUnconfirmed } from "./accessChange";
import { findAccount, hasPassword, storedName, toState } from "./account";
import { splitEndDate, withEndDate } from "./endDate";
import { guardEndDate } from "./expiry";
import type { Inputs, State } from "./fields";

const END_SESSIONS = "DeleteAuthSessionsByClusterAdmin";

/** A local name in another case is the same account, but only on a cluster that ignores case. */
async function checkNewSpelling(admins: Admins, admin: Admin, username: string): Promise<void> {
  if (admin.authMethod !== "Cluster" || admin.username === username || (await admins.own.clusterIgnoresCase())) return;
  throw new ElementError(
    `${admins.address} tells ${quote(admin.username)} and ${quote(username)} apart, and Element cannot rename an account. To make a new account and remove the old one, ${admins.wording.replace}.`,
  );
}

async function passwordToSend(admins: Admins, admin: Admin, plan: Update<Inputs>): Promise<string | undefined> {
  const { password, verifyPassword } = plan.inputs;
  if (!plan.changes("password")) return undefined;
  // An import cannot read a password, so an adopted account may already have the declared one.
  const isSetAlready = plan.isFirstValue("password") && verifyPassword && (await hasPassword(admins, admin, password));
  return isSetAlready ? undefined : password;
}

/** The cluster's attributes, with the plan's changes to them and to the end date. */
function plannedAttributes(admin: Admin, state: State, plan: Update<Inputs>): Props {
  const live = splitEndDate(asDeclared(admin.attributes, state.attributes), state.expiresAt ?? plan.inputs.expiresAt);
  return withEndDate(plan.applyTo(live));
}

function warnIfOwnPasswordChanged({ cluster: { client }, warn }: Context<State>, password: string | undefined): void {
  if (password !== client.login.password || password === client.connection.password) return;
  const { advice, wording } = client.connection;
  warn(
    `the provider's own password has changed. Before the next run, put the new one into ${advice.passwordOrigin}. While another cluster still has the old one, put that into ${advice.previousPasswordOrigin}. ${wording.saveSettings}`,
  );
}

async function endSessions({ cluster: { client }, info, warn }: Context<State>, admin: Admin): Promise<void> {
  if (!(await client.supports(END_SESSIONS))) {
    warn(`its sessions were not ended. That ${await client.tooOldFor(END_SESSIONS)}`);
    return;
  }
  try {
    const result = await client.write(END_SESSIONS, { clusterAdminID: admin.clusterAdminID });
    if (result.unusedParameters?.includes("clusterAdminID"))
      throw new ElementError("The cluster ignored the admin's ID.");
    // The API reference says that the reply lists the ended sessions, but a cluster may leave the list out.
    if (result.sessions?.length !== 0)
      info(`ended ${result.sessions ? "the" : "any"} sessions of ${quote(admin.username)}.`);
  } catch (error) {
    if (!(error instanceof ElementError)) throw error;
    const { apply, assign } = client.connection.wording;
    throw new ElementError(
      `${quote(admin.username)} was changed, but its sessions may still be open. ${error.message} The next ${apply} tries again. If the provider's account cannot have the administrator access, which this needs, set ${assign("endSessions", "false")}.`,
    );
  }
}

export async function update(
  context: Context<State>,
  { id, state }: Live<State>,
  plan: Update<Inputs>,
): Promise<Live<State>> {
  const { inputs } = plan;
  const admins = await context.cluster.admins();
  const admin = findAccount(admins, state);
  if (!admin) throw noLongerThere(admins, { clusterAdminID: Number(id), username: storedName(state) });
  if (plan.changes("username")) await checkNewSpelling(admins, admin, inputs.username);

  const change = plan.changes("access") ? accessChange(state, inputs.access) : { gained: [], lost: [] };
  if (inputs.expiresAt !== undefined) await guardEndDate(admins, admin);
  const grant = {
    access: applyChange(admin.access, change, inputs.access),
    attributes: withOriginals(plannedAttributes(admin, state, plan), admin.attributes),
  };
  const password = await passwordToSend(admins, admin, plan);
  if (password === undefined) context.outcomes.needless(newPassword(state.username));
  const shutsOut = password !== undefined || takesAccessAway(admin.access, grant.access);
  const mustEndSessions = inputs.endSessions && (shutsOut || state.sessionsToEnd === true);
  const unfinished = (seen: Admin, validPassword: string | undefined): Live<State> => {
    const live = toState(seen, inputs, validPassword);
    return {
      ...live,
      state: { ...live.state, ...whileUnconfirmed(state, change), sessionsToEnd: mustEndSessions || undefined },
    };
  };

  const progress = {
    beforeWrite(): void {
      context.beforeWrite(unfinished(admin, state.password));
    },
    record(seen: Admin): void {
      context.record(unfinished(seen, state.password));
    },
  };
  try {
    await keepingSignOnUsable(context, admin, grant.access, () =>
      modifyAdmin(admins, admin, { ...grant, password }, progress),
    );
  } finally {
    if (admin.clusterAdminID === admins.own.local?.clusterAdminID) warnIfOwnPasswordChanged(context, password);
  }
  const passwordSet =
    password === undefined ? state.passwordSet : { at: Date.now(), by: digest(admins.client.login.username) };

  const isRepair = password !== undefined && state.password === undefined && inputs.verifyPassword;
  if (isRepair && !(await admins.verifier.verify(["password"], () => hasPassword(admins, admin, password)))) {
    throw new ElementError(
      `${admins.address} accepted a new password for ${quote(admin.username)}, but does not let it log in. Choose another, or set ${admins.wording.assign("verifyPassword", "false")}.`,
    );
  }
  context.outcomes.confirm();
  const modified = { ...admin, ...grant };
  if (mustEndSessions) {
    context.record(unfinished(modified, inputs.password));
    await endSessions(context, admin);
  }
  const live = toState(modified, inputs, inputs.password);
  return { ...live, state: { ...live.state, passwordSet } };
}
