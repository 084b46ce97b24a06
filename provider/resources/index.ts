// Every resource and lookup. The hosts, their schemas, the SDK's classes and the manual's tables follow this list.
import type { ResourceType } from "../schema/definition";
import type { Lookup } from "../schema/lookup";
import { accessMonitor } from "./accessMonitor";
import { clusterAdmin } from "./clusterAdmin";
import { clusterAdminAllowlist } from "./clusterAdminAllowlist";
import { idpAuthentication } from "./idpAuthentication";
import { ldapAuthentication } from "./ldapAuthentication";
import { loginBanner } from "./loginBanner";
import { getClusterAdmins, getCurrentClusterAdmin, getLoginBanner } from "./lookups";

export const RESOURCES: ResourceType[] = [
  accessMonitor,
  clusterAdmin,
  clusterAdminAllowlist,
  idpAuthentication,
  ldapAuthentication,
  loginBanner,
];

export const LOOKUPS: Lookup[] = [getClusterAdmins, getCurrentClusterAdmin, getLoginBanner];
