import * as z from "zod";
import { isJsonObject } from "../util/json";
import {
  type Admin,
  admin,
  type AdminChanges,
  type Banner,
  banner,
  idpConfiguration,
  type LdapConfiguration,
  ldapConfiguration,
  type LdapSettings,
  node,
  remoteHost,
  session,
  sshInfo,
  text,
  texts,
} from "./objects";

type NewAdmin = Pick<Admin, "username" | "access" | "attributes"> & { acceptEula: true };
type None = Record<string, never>;

export interface Params {
  GetAPI: None;
  GetClusterInfo: None;
  GetClusterVersionInfo: None;
  ListEvents: None;
  ListAllNodes: None;
  ListClusterPairs: None;
  ListClusterAdmins: { showHidden?: boolean };
  GetCurrentClusterAdmin: None;
  AddClusterAdmin: NewAdmin & { password: string };
  AddLdapClusterAdmin: NewAdmin;
  AddIdpClusterAdmin: NewAdmin;
  ModifyClusterAdmin: AdminChanges & { clusterAdminID: number };
  RemoveClusterAdmin: { clusterAdminID: number };
  DeleteAuthSessionsByClusterAdmin: { clusterAdminID: number };
  ListActiveAuthSessions: None;
  GetClusterSshInfo: None;
  GetRemoteLoggingHosts: None;
  GetLoginBanner: None;
  SetLoginBanner: Partial<Banner>;
  GetLdapConfiguration: None;
  EnableLdapAuthentication: LdapSettings;
  DisableLdapAuthentication: None;
  TestLdapAuthentication: { username: string; password: string; ldapConfiguration?: LdapConfiguration & LdapSettings };
  ListIdpConfigurations: None;
  CreateIdpConfiguration: { idpName: string; idpMetadata: string };
  // `generateNewCertificate` is left out on purpose: it would break the identity provider's trust in the cluster.
  UpdateIdpConfiguration: { idpConfigurationID: string; newIdpName?: string; idpMetadata?: string };
  DeleteIdpConfiguration: { idpConfigurationID: string };
  EnableIdpAuthentication: { idpConfigurationID: string };
  DisableIdpAuthentication: None;
  /** Only the simulator has it. It carries out a call under another user's name. */
  SimulateCall: { user: string; method: string; params: object };
}

export type Method = keyof Params;

const added = z.object({ clusterAdminID: z.int().nullish() });
const done = z.object({});
const endedSessions = z.object({ sessions: z.array(z.unknown()).optional().catch(undefined) });

// Where the reference's table promises a list, its example shows one object, under a name in the singular.
const idpConfigurations = z.preprocess(
  (result) =>
    isJsonObject(result) ? { idpConfigInfos: [result.idpConfigInfos ?? result.idpConfigInfo].flat() } : result,
  z.object({ idpConfigInfos: z.array(idpConfiguration) }),
);

const ADMINS = "clusterAdmins or administrator";
const ADMINISTRATOR = "administrator";

const methods = {
  // The version goes into the path of every later request.
  GetAPI: { access: "any", result: z.object({ currentVersion: z.coerce.string().regex(/^\d+(\.\d+)*$/) }) },
  GetClusterInfo: { access: "reporting", result: z.object({ clusterInfo: z.object({ uuid: text, uniqueID: text }) }) },
  GetClusterVersionInfo: { access: "reporting", result: z.object({ clusterVersion: z.string().regex(/^[\d.]+$/) }) },
  // Each event is read on its own, so that one of an unknown shape spoils no other.
  ListEvents: { access: "read or reporting", result: z.object({ events: z.array(z.unknown()) }) },
  ListAllNodes: { access: "read", result: z.object({ nodes: z.array(node) }) },
  ListClusterPairs: { access: ADMINS, result: z.object({ clusterPairs: z.array(z.unknown()) }) },
  ListClusterAdmins: { access: ADMINS, result: z.object({ clusterAdmins: z.array(admin) }) },
  GetCurrentClusterAdmin: { since: 10, access: ADMINISTRATOR, result: z.object({ clusterAdmin: admin }) },
  AddClusterAdmin: { access: ADMINS, result: added },
  AddLdapClusterAdmin: { access: ADMINS, result: added },
  AddIdpClusterAdmin: { since: 12, access: ADMINS, result: added },
  ModifyClusterAdmin: { access: ADMINS, result: done },
  RemoveClusterAdmin: { access: ADMINS, result: done },
  DeleteAuthSessionsByClusterAdmin: { since: 12, access: ADMINISTRATOR, result: endedSessions },
  ListActiveAuthSessions: { since: 12, access: ADMINISTRATOR, result: z.object({ sessions: z.array(session) }) },
  GetClusterSshInfo: { since: 10.3, access: ADMINISTRATOR, result: sshInfo },
  GetRemoteLoggingHosts: { access: ADMINISTRATOR, result: z.object({ remoteHosts: z.array(remoteHost) }) },
  GetLoginBanner: { since: 10, access: ADMINISTRATOR, result: z.object({ loginBanner: banner }) },
  SetLoginBanner: { since: 10, access: ADMINISTRATOR, result: z.object({ loginBanner: banner }) },
  GetLdapConfiguration: { access: ADMINS, result: z.object({ ldapConfiguration }) },
  EnableLdapAuthentication: { access: ADMINS, result: done },
  DisableLdapAuthentication: { access: ADMINS, result: done },
  TestLdapAuthentication: { access: ADMINS, result: z.object({ userDN: text, groups: texts }) },
  ListIdpConfigurations: { since: 12, access: ADMINISTRATOR, result: idpConfigurations },
  CreateIdpConfiguration: { since: 12, access: ADMINISTRATOR, result: done },
  UpdateIdpConfiguration: { since: 12, access: ADMINISTRATOR, result: done },
  DeleteIdpConfiguration: { since: 12, access: ADMINISTRATOR, result: done },
  EnableIdpAuthentication: { since: 12, access: ADMINISTRATOR, result: done },
  DisableIdpAuthentication: { since: 12, access: ADMINISTRATOR, result: done },
  SimulateCall: { access: ADMINISTRATOR, result: done },
} satisfies Record<Method, { since?: number; access: string; result: z.ZodType }>;

/**
 * Element carries out a call even if it has no use for some of the parameters, and names those in the reply. That is
 * often harmless, so it is for the caller to find out whether what it asked for happened.
 */
export interface Unused {
  unusedParameters?: string[];
}

export type Results = { [M in Method]: z.output<(typeof methods)[M]["result"]> & Unused };

/**
 * For each method: the API version that brought it, if that is after 9, the access that is known to be enough for
 * it, and the part of its result that is relied on.
 */
export const METHODS = methods as { [M in Method]: { since?: number; access: string; result: z.ZodType<Results[M]> } };

/** The first API version that has a method, such as `12.0`. */
export const firstVersionOf = (method: Method): string => (METHODS[method].since ?? 9).toFixed(1);

export function hasMethod(apiVersion: string, method: Method): boolean {
  const [major = 0, minor = 0] = apiVersion.split(".").map(Number);
  const [firstMajor = 0, firstMinor = 0] = firstVersionOf(method).split(".").map(Number);
  return major === firstMajor ? minor >= firstMinor : major > firstMajor;
}
