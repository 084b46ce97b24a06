import { ElementError } from "../../client/errors";
import type { Unused } from "../../client/methods";
import { AlreadyExistsError } from "../../cluster/errors";
import { guardLdapSettings, guardTurningLdapOff } from "../../cluster/ldapGuard";
import type { Context } from "../../schema/context";
import { defineResource } from "../../schema/definition";
import type { Live } from "../../schema/objects";
import type { Update } from "../../schema/plan";
import { sameJson } from "../../util/json";
import { isUnconfirmed, sendCreate } from "../unconfirmed";
import { describeDrift } from "./drift";
import { check, type Inputs, inputs, NEEDS_BIND_PASSWORD, READABLE_FIELDS } from "./fields";
import { describePlan } from "./plan";
import { toInputs, toSettings } from "./settings";

export const LDAP_ID = "ldap";
const LDAP = { label: "the LDAP settings" };

/** The cluster's settings, unless LDAP is off. */
async function current({ cluster }: Context<Inputs>, declared?: Partial<Inputs>): Promise<Live<Inputs> | undefined> {
  const { ldapConfiguration } = await cluster.client.read("GetLdapConfiguration", {});
  return ldapConfiguration.enabled ? { id: LDAP_ID, state: toInputs(ldapConfiguration, declared) } : undefined;
}

const sameSettings = (a: Inputs, b: Inputs): boolean => READABLE_FIELDS.every((field) => sameJson(a[field], b[field]));

/** The settings that a resource in state stands for. After an unconfirmed create, they are ours only if they match what was sent. */
async function read(context: Context<Inputs>, stored: Live<Inputs>): Promise<Live<Inputs> | undefined> {
  const live = await current(context, stored.state);
  return live && isUnconfirmed(stored) && !sameSettings(live.state, stored.state) ? undefined : live;
}

function requireBindPassword({ cluster }: Context<Inputs>, { authType, searchBindPassword }: Inputs): void {
  if (authType === "SearchAndBind" && searchBindPassword === undefined) {
    throw new ElementError(`${cluster.wording.field("searchBindPassword")} ${NEEDS_BIND_PASSWORD}`);
  }
}

/** Writes the settings, and reads them back. There is no `before` if LDAP is off. */
async function enable(context: Context<Inputs>, wanted: Inputs, before?: Inputs): Promise<Live<Inputs>> {
  const { cluster, record } = context;
  const write = (): Promise<Unused> => cluster.client.write("EnableLdapAuthentication", toSettings(wanted, before));
  const { unusedParameters } = await (before ? write() : sendCreate(context, wanted, write));
  // The password cannot be read back, so only the reply shows whether the cluster has used it.
  const ignoredPassword = wanted.authType === "SearchAndBind" && unusedParameters?.includes("searchBindPassword");
  const written = { ...wanted, searchBindPassword: ignoredPassword ? undefined : wanted.searchBindPassword };
  record({ id: LDAP_ID, state: written });

  const after = await current(context, written);
  if (!after) {
    throw new ElementError(
      `${cluster.address} accepted the LDAP settings, but LDAP is still off. To try again, run ${cluster.wording.repair}.`,
    );
  }
  record(after);
  const { field: nameOf, refresh } = cluster.wording;
  if (ignoredPassword) {
    throw new ElementError(
      `${cluster.address} accepted the LDAP settings, but ignored ${nameOf("searchBindPassword")}.`,
    );
  }
  const differing = READABLE_FIELDS.filter((field) => !sameJson(after.state[field], wanted[field]));
  if (differing.length === 0) return after;
  throw new ElementError(
    `${cluster.address} accepted the LDAP settings, but keeps other values for ${differing.map(nameOf).join(", ")}. Run ${refresh} to see them, and declare those.`,
  );
}

/** Every write carries the bind password, so it must not go to a server that someone added behind the plan's back. */
function guardBindPassword({ cluster }: Context<Inputs>, wanted: Inputs, plan: Update<Inputs>): void {
  if (wanted.searchBindPassword === undefined || plan.ignores("serverUris")) return;
  if (wanted.serverUris.every((uri) => plan.inputs.serverUris.includes(uri))) return;
  throw new ElementError(
    `${cluster.address} has an LDAP server that the ${cluster.wording.program} does not declare, so the bind password was not sent and nothing was changed. Run ${cluster.wording.repair}.`,
  );
}

async function create(context: Context<Inputs>, declared: Inputs): Promise<Live<Inputs>> {
  if (await current(context)) {
    throw new AlreadyExistsError(`LDAP is already on at ${context.cluster.address}, and was left alone.`, LDAP_ID);
  }
  requireBindPassword(context, declared);
  return enable(context, declared);
}

export const ldapAuthentication = defineResource<Inputs>({
  kind: "LdapAuthentication",
  description:
    "A cluster's one LDAP configuration. Settings that are already on must be imported, with the ID `ldap`. Deleting the resource turns LDAP off.",
  inputs,
  planUpdate: () => ({ deletesFirst: true }),
  check,
  describePlan,
  describeDrift,
  isClusterWide: true,
  identify: () => LDAP,

  create,

  async find(context, _id, declared) {
    const live = await current(context, { ...declared, searchBindPassword: undefined });
    return live ?? "LDAP is off. To turn it on, declare the resource without importing it.";
  },

  read,

  // Element takes the settings as a whole, so what the plan does not change is sent as the cluster has it now.
  async update(context, stored, plan) {
    const { cluster } = context;
    const { state } = stored;
    const before = await current(context, { ...plan.inputs, searchBindPassword: state.searchBindPassword });
    if (isUnconfirmed(stored)) {
      if (!before) return create(context, plan.inputs);
      if (!(await read(context, stored))) {
        throw new ElementError(
          `Someone else has turned LDAP on at ${cluster.address}, so nothing was changed. Run ${cluster.wording.repair}.`,
        );
      }
    }
    if (!before) {
      throw new ElementError(
        `LDAP has been turned off at ${cluster.address}, so nothing was changed. Run ${cluster.wording.repair}.`,
      );
    }
    const wanted = plan.applyTo(before.state);
    const changesPassword = plan.changes("searchBindPassword") && wanted.searchBindPassword !== undefined;
    const changesServers = !sameJson(state.serverUris, plan.inputs.serverUris);
    const changesSettings = !sameSettings(before.state, wanted);
    if (!changesPassword && !changesServers && !changesSettings) return before;

    requireBindPassword(context, wanted);
    guardBindPassword(context, wanted, plan);
    await guardLdapSettings(await cluster.admins(), toSettings(wanted, before.state), changesPassword);
    context.beforeWrite(before);
    return enable(context, wanted, before.state);
  },

  async delete(context, stored) {
    const { cluster, isHeld } = context;
    // Another resource may have made or adopted the settings that an unconfirmed create was to make.
    if (!(await read(context, stored)) || (isUnconfirmed(stored) && isHeld(LDAP, LDAP_ID))) return;
    guardTurningLdapOff(await cluster.admins());
    await cluster.client.write("DisableLdapAuthentication", {});
    if (await current(context)) throw new ElementError(`${cluster.address} accepted the call, but LDAP is still on.`);
  },
});
