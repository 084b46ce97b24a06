import { ElementError } from "../../client/errors";
import type { IdpConfiguration } from "../../client/objects";
import type { Wording } from "../../client/wording";
import { AlreadyExistsError } from "../../cluster/errors";
import type { Context } from "../../schema/context";
import { defineResource } from "../../schema/definition";
import type { Draft, Live } from "../../schema/objects";
import { UNKNOWN } from "../../util/json";
import { quote, quoteAll } from "../../util/quote";
import { ENABLED, guardTurningOn, SIGN_ON, SIGN_ON_KIND } from "../signOn";
import { isUnconfirmed, sendCreate } from "../unconfirmed";
import {
  createConfiguration,
  deleteConfiguration,
  disableAllConfigurations,
  enableConfiguration,
  listConfigurations,
  updateConfiguration,
  withId,
  withName,
} from "./configurations";
import { describeDrift } from "./drift";
import { check, type Inputs, inputs, LOGS_OUT, mustTrust, outputs, privateData, type State } from "./fields";
import { sameMetadata, tidyMetadata } from "./metadata";
import { describePlan } from "./plan";
import { guardMetadata, guardOthers, inUseProblem, refuseBeside, refuseUntrusted } from "./refusals";

/** The configuration as the cluster has it, with the line ends of `declared` if the metadata is otherwise the same. */
function toState(live: IdpConfiguration, declared?: Inputs): Live<State> {
  const { idpConfigurationID: id, idpName, enabled, spMetadataUrl, serviceProviderCertificate } = live;
  const idpMetadata =
    declared && sameMetadata(live.idpMetadata, declared.idpMetadata)
      ? declared.idpMetadata
      : tidyMetadata(live.idpMetadata);
  return {
    id,
    state: { idpName, idpMetadata, enabled, idpConfigurationId: id, spMetadataUrl, serviceProviderCertificate },
  };
}

/** Whether sign-on was on and is now off, with a certificate that the identity provider has not been given. */
function needsNewTrust(before: State, now: State): boolean {
  const isReplaced = before.enabled && before.serviceProviderCertificate !== now.serviceProviderCertificate;
  return !now.enabled && (isReplaced || before.newCertificate === true);
}

const othersEnabled = (all: IdpConfiguration[], id: string): IdpConfiguration[] =>
  all.filter(({ idpConfigurationID, enabled }) => enabled && idpConfigurationID !== id);

/** The names of those configurations that no resource in state stands for. */
async function unmanagedNames({ otherResources }: Context<State>, all: IdpConfiguration[]): Promise<string[]> {
  if (all.length === 0) return [];
  const managedIds = (await otherResources(SIGN_ON_KIND))?.map(({ id }) => id) ?? [];
  return all.filter(({ idpConfigurationID }) => !managedIds.includes(idpConfigurationID)).map(({ idpName }) => idpName);
}

/** Leaves this configuration enabled or not, and all others off. */
async function switchTo(
  context: Context<State>,
  live: Live<State>,
  all: IdpConfiguration[],
  enabled: boolean,
): Promise<void> {
  const { cluster, record } = context;
  // No document says whether enabling one configuration disables another, so the others are turned off first.
  if (all.some((each) => each.enabled)) {
    await disableAllConfigurations(cluster);
    record({ ...live, state: { ...live.state, enabled: false } });
  }
  if (enabled) await enableConfiguration(cluster, live.id);
}

function warnOfOthers({ cluster, warn }: Context<State>, others: IdpConfiguration[]): void {
  if (others.length === 0) return;
  const names = quoteAll(others.map(({ idpName }) => idpName));
  warn(`${cluster.label} has another configuration enabled: ${names}. The next refresh will count that as drift.`);
}

function warningFor(
  { enabled: wasEnabled, otherEnabled = [], newCertificate, inUseAtImport }: State,
  { enabled }: Draft<Inputs>,
  wording: Wording,
): string | undefined {
  const { apply } = wording;
  if (inUseAtImport) return undefined;
  if (newCertificate && enabled === true)
    return `${apply} will leave single sign-on off, and fail. ${mustTrust(wording)}`;
  if (otherEnabled.length > 0) return `${apply} will turn off ${quoteAll(otherEnabled)}, ${LOGS_OUT}`;
  if (enabled === UNKNOWN) return `${apply} may switch single sign-on, ${LOGS_OUT}`;
  return enabled === wasEnabled
    ? undefined
    : `${apply} will turn single sign-on ${enabled ? "on" : "off"}, ${LOGS_OUT}`;
}

async function create(context: Context<State>, declared: Inputs, deleted?: State): Promise<Live<State>> {
  const { cluster } = context;
  const { idpName, idpMetadata, enabled } = declared;
  const all = await listConfigurations(cluster);
  const existing = withName(all, idpName);
  if (existing) {
    const message = `${cluster.address} already has an IdP configuration ${quote(idpName)}, which was left alone.`;
    throw new AlreadyExistsError(message, existing.idpConfigurationID);
  }
  const inUse = all.find((each) => each.enabled);
  // Only a configuration that was in use until someone deleted it may be made beside the one that took its place.
  if (inUse && !(enabled && deleted?.enabled)) throw refuseBeside(cluster, inUse);
  if (enabled) guardMetadata(cluster, idpMetadata);
  if (enabled) await guardTurningOn(context);
  // A first configuration cannot be enabled at once. A repair is not refused for that: it restores the configuration, disabled.
  const isRepair = deleted?.enabled === true || deleted?.newCertificate === true;
  if (enabled && all.length === 0 && !isRepair) throw refuseUntrusted(cluster);

  const off = { ...declared, enabled: false };
  // The certificate is the cluster's, so a new configuration gets that of the others.
  const expected = { ...off, serviceProviderCertificate: all[0]?.serviceProviderCertificate };
  const sent = { ...off, newCertificate: deleted && needsNewTrust(deleted, expected) ? true : undefined };
  await sendCreate(context, sent, () => createConfiguration(cluster, idpName, idpMetadata));
  const created = withName(await listConfigurations(cluster), idpName);
  if (!created)
    throw new ElementError(`${cluster.address} accepted the configuration ${quote(idpName)}, but does not list it.`);
  const live = toState(created, declared);
  context.record(live);
  if (live.state.idpMetadata !== idpMetadata) {
    throw new ElementError(`${cluster.address} accepted the configuration, but stores other metadata than was sent.`);
  }
  if (enabled && deleted && needsNewTrust(deleted, live.state)) {
    context.record({ ...live, state: { ...live.state, newCertificate: true } });
    throw new ElementError(
      `The configuration was made again, but single sign-on was left off. ${mustTrust(cluster.wording)}`,
    );
  }
  guardOthers(cluster, othersEnabled(all, live.id));
  if (enabled) await enableConfiguration(cluster, live.id);
  return live;
}

/**
 * The configuration that an unconfirmed create has made, if any. That create turned nothing on, so one that is enabled or
 * that has other metadata is someone else's.
 */
function findSent(all: IdpConfiguration[], sent: State): IdpConfiguration | undefined {
  const found = withName(all, sent.idpName);
  return found && !found.enabled && sameMetadata(found.idpMetadata, sent.idpMetadata) ? found : undefined;
}

/** The configuration that a resource in state stands for. */
const findStored = (all: IdpConfiguration[], stored: Live<State>): IdpConfiguration | undefined =>
  isUnconfirmed(stored) ? findSent(all, stored.state) : withId(all, stored.id);

export const idpAuthentication = defineResource<Inputs, State>({
  kind: SIGN_ON_KIND,
  description:
    "A cluster's single sign-on through a SAML identity provider. To import a configuration, give its ID or its name. Deleting the resource disables and removes the configuration.",
  inputs,
  outputs,
  private: privateData,
  check,
  describePlan,
  describeDrift,
  isClusterWide: true,
  identify: ({ enabled }) => ({ ...SIGN_ON, traits: enabled === true ? [ENABLED] : [] }),
  planUpdate: (state, draft, wording) => ({ warning: warningFor(state, draft, wording), needsOldState: state.enabled }),

  create,

  async find(context, id, declared) {
    const all = await listConfigurations(context.cluster);
    const found = withId(all, id) ?? withName(all, id);
    if (!found)
      return `it has no IdP configuration with that ID or name. It has: ${quoteAll(all.map(({ idpName }) => idpName)) || "none"}.`;
    if (declared && declared.idpName !== found.idpName)
      return `that is ${quote(found.idpName)}, and this resource declares ${quote(declared.idpName)}. Correct one of the two.`;
    const live = toState(found, declared);
    const inUse = await unmanagedNames(context, othersEnabled(all, live.id));
    if (inUse.length === 0) return live;
    // Without inputs, this may be a read that adopts nothing. So it is left to the plan of an import to refuse.
    return declared
      ? `single sign-on ${inUseProblem(inUse)}`
      : { ...live, state: { ...live.state, inUseAtImport: inUse } };
  },

  async read({ cluster }, stored) {
    const { id, state } = stored;
    const all = await listConfigurations(cluster);
    const found = isUnconfirmed(stored) ? findSent(all, state) : (withId(all, id) ?? withName(all, state.idpName));
    if (!found) return undefined;
    const live = toState(found, state);
    const others = othersEnabled(all, live.id);
    live.state.previousIdpConfigurationId =
      live.id === id || isUnconfirmed(stored) ? state.previousIdpConfigurationId : id;
    live.state.newCertificate = needsNewTrust(state, live.state) || undefined;
    if (others.length > 0) {
      live.state.otherEnabled = others.map(({ idpName }) => idpName);
      live.state.otherEnabledIds = others.map(({ idpConfigurationID }) => idpConfigurationID);
      if (state.inUseAtImport) live.state.inUseAtImport = live.state.otherEnabled;
    }
    return live;
  },

  async update(context, stored, plan) {
    const { cluster } = context;
    const { state } = stored;
    const all = await listConfigurations(cluster);
    const found = findStored(all, stored);
    if (isUnconfirmed(stored) && !withName(all, state.idpName)) return create(context, plan.inputs, state);
    if (!found) {
      throw new ElementError(
        `${cluster.address} no longer has the IdP configuration ${quote(state.idpName)}, so nothing was changed. Run ${cluster.wording.repair}.`,
      );
    }
    const before = toState(found, plan.inputs);
    const { id } = before;
    const planned = plan.applyTo(before.state);
    const staysOff = planned.enabled && needsNewTrust(state, before.state);
    const wanted = { ...planned, enabled: planned.enabled && !staysOff };
    const others = othersEnabled(all, id);
    const turnsOthersOff = others.some(({ idpConfigurationID }) => state.otherEnabledIds?.includes(idpConfigurationID));
    const mustSwitch = wanted.enabled !== found.enabled || turnsOthersOff;
    if (mustSwitch) guardOthers(cluster, others, state.otherEnabledIds);
    if (mustSwitch && wanted.enabled) await guardTurningOn(context);

    // Until the other configurations are off, a failure must leave them in state, so that the next apply tries again.
    const { otherEnabled, otherEnabledIds } = state;
    const unfinished = (progress: State): Live<State> => ({
      id,
      state: { ...progress, otherEnabled, otherEnabledIds, newCertificate: staysOff || undefined },
    });
    const newIdpName = wanted.idpName === found.idpName ? undefined : wanted.idpName;
    const idpMetadata = wanted.idpMetadata === before.state.idpMetadata ? undefined : wanted.idpMetadata;
    if (wanted.enabled && (mustSwitch || idpMetadata !== undefined)) guardMetadata(cluster, wanted.idpMetadata);
    context.beforeWrite(unfinished(before.state));
    if (newIdpName !== undefined || idpMetadata !== undefined) {
      await updateConfiguration(cluster, id, { newIdpName, idpMetadata });
      context.record(unfinished({ ...wanted, enabled: found.enabled }));
    }
    if (mustSwitch) await switchTo(context, { id, state: wanted }, all, wanted.enabled);
    else warnOfOthers(context, others);
    if (!staysOff) return { id, state: wanted };
    context.record({ id, state: { ...wanted, newCertificate: true } });
    throw new ElementError(`Single sign-on was left off. ${mustTrust(cluster.wording)}`);
  },

  async delete({ cluster, isHeld }, stored) {
    const { state } = stored;
    const all = await listConfigurations(cluster);
    const found = findStored(all, stored);
    // Another resource may have made or adopted the configuration that an unconfirmed create was to make.
    if (isUnconfirmed(stored) && (!found || isHeld(SIGN_ON, found.idpConfigurationID))) return;
    const successor = found ? undefined : withName(all, state.idpName);
    if (successor && !isHeld(SIGN_ON, successor.idpConfigurationID)) {
      throw new ElementError(
        `${quote(state.idpName)} on ${cluster.address} was made again, so it was left alone. To remove that configuration, run ${cluster.wording.refresh} as a command of its own, and then run this command again.`,
      );
    }
    if (!found) return;
    const id = found.idpConfigurationID;
    // No document says whether an enabled configuration can be deleted.
    if (found.enabled) {
      await disableAllConfigurations(cluster);
      for (const other of othersEnabled(all, id)) await enableConfiguration(cluster, other.idpConfigurationID);
    }
    await deleteConfiguration(cluster, id);
  },
});
