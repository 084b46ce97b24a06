import * as z from "zod";
import { type Method, method } from "./method";
import { Refusal } from "./refusal";

const text = z.string().default("");
const template = text.refine((value) => value === "" || value.includes("%USERNAME%"));

const settings = {
  serverURIs: z.array(z.string().regex(/^ldaps?:\/\//i)).min(1),
  authType: z.enum(["SearchAndBind", "DirectBind"]).default("SearchAndBind"),
  searchBindDN: text,
  searchBindPassword: text,
  userSearchBaseDN: text,
  userSearchFilter: template,
  userDNTemplate: template,
  groupSearchType: z.enum(["ActiveDirectory", "MemberDN", "NoGroups", "CustomFilter"]).default("ActiveDirectory"),
  groupSearchBaseDN: text,
  groupSearchCustomFilter: text,
};

const NEEDED = {
  SearchAndBind: ["searchBindDN", "searchBindPassword", "userSearchBaseDN", "userSearchFilter"],
  DirectBind: ["userDNTemplate"],
} as const;

const UNSET = { ...z.object(settings).omit({ serverURIs: true }).parse({}), serverURIs: [] };

export const ldapMethods: Record<string, Method> = {
  GetLdapConfiguration: method("9.6", "admins", {}, (_, { cluster }) => ({
    ldapConfiguration: {
      ...UNSET,
      ...cluster.ldap,
      enabled: cluster.ldap !== undefined,
      searchBindPassword: undefined,
    },
  })),

  EnableLdapAuthentication: method("9.6", "admins", settings, (params, { cluster }) => {
    const missing = NEEDED[params.authType].find((name) => params[name] === "");
    if (missing) throw new Refusal("xMissingParameter", `Missing parameter: ${missing}`);
    cluster.ldap = params;
    return {};
  }),

  DisableLdapAuthentication: method("9.6", "admins", {}, (_, { cluster }) => {
    cluster.ldap = undefined;
    return {};
  }),

  TestLdapAuthentication: method(
    "9.6",
    "admins",
    { username: z.string(), password: z.string(), ldapConfiguration: z.object(settings).optional() },
    ({ username, password, ldapConfiguration }, { cluster }) => {
      const storedPassword = { searchBindPassword: cluster.ldap?.searchBindPassword ?? "" };
      const ignoresPassword = cluster.quirks.ldapTestBindPassword === "ignored";
      const tried = ldapConfiguration ? { ...ldapConfiguration, ...(ignoresPassword && storedPassword) } : cluster.ldap;
      if (!tried) throw cluster.refusal("xLDAPNotEnabled", "LDAP authentication is not enabled.");
      const user = cluster.bind(tried, username, password);
      if (user instanceof Refusal) throw user;
      return { userDN: user.dn, groups: user.groups ?? [] };
    },
  ),
};
