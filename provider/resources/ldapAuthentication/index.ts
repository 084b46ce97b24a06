import { fold } from "../../cluster/admins/adminList";
import { ElementError } from "../../client/errors";
import type { LdapConfiguration, LdapSettings } from "../../client/methods";
import type { Context, Definition, Live } from "../../lifecycle/definition";
import { withoutUndefined, sameJson, sameSet } from "../../util/json";
import { type Inputs, NEEDS_BIND_PASSWORD, review, schema } from "./fields";

const ID = "ldap";

const API_NAMES = {
  authType: "authType",
  searchBindDn: "searchBindDN",
  userSearchBaseDn: "userSearchBaseDN",
  userSearchFilter: "userSearchFilter",
  userDnTemplate: "userDNTemplate",
  groupSearchType: "groupSearchType",
  groupSearchBaseDn: "groupSearchBaseDN",
  groupSearchCustomFilter: "groupSearchCustomFilter",
} as const satisfies Record<Exclude<keyof Inputs, "serverUris" | "searchBindPassword">, keyof LdapConfiguration>;

const TEXT_FIELDS = Object.keys(API_NAMES) as (keyof typeof API_NAMES)[];

/** The cluster's settings as inputs, in the words of `declared` wherever the two agree. */
export function ldapInputs(live: LdapConfiguration, declared: Partial<Inputs> = {}): Inputs {
  const texts = TEXT_FIELDS.map((field) => {
    const [actual, wanted] = [live[API_NAMES[field]], declared[field]];
    const agrees = wanted !== undefined && field.endsWith("Dn") && fold(wanted) === fold(actual);
    return [field, agrees ? wanted : actual === "" ? undefined : actual];
  });
  const { serverUris = [], searchBindPassword } = declared;
  const uris = sameSet(serverUris, live.serverURIs) ? serverUris : live.serverURIs;
  return withoutUndefined({ serverUris: uris, ...Object.fromEntries(texts), searchBindPassword }) as Inputs;
}

async function current({ cluster }: Context<Inputs>, declared: Partial<Inputs>): Promise<Live<Inputs> | undefined> {
  const { ldapConfiguration } = await cluster.client.read("GetLdapConfiguration", {});
  return ldapConfiguration.enabled ? { id: ID, state: ldapInputs(ldapConfiguration, declared) } : undefined;
}

async function enable(
  context: Context<Inputs>,
  before: Live<Inputs> | undefined,
  inputs: Inputs,
): Promise<Live<Inputs>> {
  const { cluster, record } = context;
  if (inputs.authType === "SearchAndBind" && inputs.searchBindPassword === undefined) {
    throw new ElementError(`searchBindPassword ${NEEDS_BIND_PASSWORD}`);
  }
  const settings: LdapSettings = { serverURIs: inputs.serverUris, searchBindPassword: inputs.searchBindPassword };
  // A value that is no longer declared is emptied outright, in case the cluster keeps what a call leaves out.
  for (const field of TEXT_FIELDS) settings[API_NAMES[field]] = inputs[field] ?? (before?.state[field] && "");
  if (before) {
    await (await cluster.admins()).own.guardLdap(settings);
    record(before);
  }
  await cluster.client.write("EnableLdapAuthentication", settings);
  record({ id: ID, state: inputs });

  const after = await current(context, inputs);
  if (!after) throw new ElementError(`${cluster.address} accepted the LDAP settings, but LDAP is still off.`);
  record(after);
  const differing = schema.keyof().options.filter((field) => !sameJson(after.state[field], inputs[field]));
  if (differing.length === 0) return after;
  throw new ElementError(
    `${cluster.address} accepted the LDAP settings, but keeps other values for ${differing.join(", ")}. Run \`pulumi refresh\` to see them, and declare those.`,
  );
}

export const ldapAuthentication: Definition<Inputs> = {
  kind: "LdapAuthentication",
  schema,
  secrets: ["searchBindPassword"],
  subject: () => "the LDAP settings",
  review,

  async create(context, inputs) {
    if (!(await current(context, inputs))) return enable(context, undefined, inputs);
    throw new ElementError(
      `LDAP is already on at ${context.cluster.address}, and was left alone. To adopt its settings, as after an interrupted run, add the option { import: "${ID}" }. If you renamed this resource, give it the aliases option. If you are replacing it, set deleteBeforeReplace.`,
    );
  },

  async adopt(context, inputs) {
    const live = await current(context, { ...inputs, searchBindPassword: undefined });
    return live ?? "LDAP is off. To turn it on, take out the import option.";
  },

  read: (context, { state }) => current(context, state),

  async update(context, { state }, inputs) {
    const { searchBindPassword = state.searchBindPassword } = inputs;
    const before = await current(context, { ...inputs, searchBindPassword: state.searchBindPassword });
    const unchanged =
      sameJson(before?.state, withoutUndefined({ ...inputs, searchBindPassword })) &&
      sameJson(state.serverUris, inputs.serverUris);
    return unchanged ? { id: ID, state: inputs } : enable(context, before, inputs);
  },

  async delete(context, state) {
    const { cluster } = context;
    if (!(await current(context, state))) return;
    await (await cluster.admins()).own.guardLdap();
    await cluster.client.write("DisableLdapAuthentication", {});
    if (await current(context, state))
      throw new ElementError(`${cluster.address} accepted the call, but LDAP is still on.`);
  },
};
