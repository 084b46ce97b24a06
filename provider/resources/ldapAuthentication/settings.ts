// Going between the resource's inputs and the settings as Element's API names them.
import type { LdapConfiguration, LdapSettings } from "../../client/objects";
import { sameDistinguishedName } from "../../cluster/admins/distinguishedName";
import { sameSet, withoutUndefined } from "../../util/json";
import type { Inputs } from "./fields";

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

/** The cluster's settings as inputs. Where the cluster and `declared` agree, the spelling is that of `declared`. */
export function toInputs(live: LdapConfiguration, declared: Partial<Inputs> = {}): Inputs {
  const texts = TEXT_FIELDS.map((field) => {
    const [actual, wanted] = [live[API_NAMES[field]], declared[field]];
    if (actual === "") return [field, undefined];
    const isRespelt = wanted !== undefined && field.endsWith("Dn") && sameDistinguishedName(wanted, actual);
    return [field, isRespelt ? wanted : actual];
  });
  const { serverUris = [], searchBindPassword } = declared;
  const uris = sameSet(serverUris, live.serverURIs) ? serverUris : live.serverURIs;
  return withoutUndefined({ serverUris: uris, ...Object.fromEntries(texts), searchBindPassword }) as Inputs;
}

/** The parameters that turn `before` into `wanted`. */
export function toSettings(wanted: Inputs, before?: Inputs): LdapSettings {
  const settings: LdapSettings = { serverURIs: wanted.serverUris, searchBindPassword: wanted.searchBindPassword };
  for (const field of TEXT_FIELDS) {
    // A value that is no longer wanted is emptied outright, in case the cluster keeps what a call leaves out.
    settings[API_NAMES[field]] = wanted[field] ?? (before?.[field] === undefined ? undefined : "");
  }
  return settings;
}
