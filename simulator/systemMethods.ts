// The other ways into a cluster, and the record of them: SSH, the shell's timeout, SNMP and remote logging.
import { randomBytes } from "node:crypto";
import * as z from "zod";
import type { SystemSettings } from "./cluster";
import { type Method, method } from "./method";

const duration = z.string().regex(/^\d+:\d\d(:\d\d)?$/);
const objects = z.array(z.record(z.string(), z.unknown())).optional();

/** Declares a method that changes a setting and returns nothing. */
function setter<Shape extends z.ZodRawShape>(
  shape: Shape,
  change: (system: SystemSettings, params: z.output<z.ZodObject<Shape>>) => unknown,
): Method {
  return method("9.6", "admins", shape, (params, { cluster }) => {
    change(cluster.system, params);
    return {};
  });
}

export const systemMethods: Record<string, Method> = {
  GetClusterSshInfo: method("10.3", "administrator", {}, (_, { cluster }) => cluster.system.sshInfo),
  EnableClusterSsh: method("10.3", "administrator", { duration }, (params, { cluster: { system } }) => {
    system.sshDuration = params.duration;
    return system.sshInfo;
  }),
  DisableClusterSsh: method("10.3", "administrator", {}, (_, { cluster: { system } }) => {
    system.sshDuration = undefined;
    return system.sshInfo;
  }),
  // The key opens nothing, because the simulator has no shell.
  SignSshKeys: method(
    "12.5",
    "administrator",
    { duration: z.int().min(1).max(24).optional(), publicKey: z.string().optional(), sfadmin: z.boolean().optional() },
    () => ({ signedKeys: { signed_public_key: randomBytes(32).toString("base64") } }),
  ),

  GetLoginSessionInfo: method("9.6", "admins", {}, (_, { cluster }) => ({
    loginSessionInfo: { timeout: cluster.system.loginTimeout },
  })),
  SetLoginSessionInfo: setter({ timeout: duration }, (system, { timeout }) => (system.loginTimeout = timeout)),

  GetRemoteLoggingHosts: method("9.6", "administrator", {}, (_, { cluster }) => ({
    remoteHosts: cluster.system.remoteHosts,
  })),
  SetRemoteLoggingHosts: setter(
    { remoteHosts: z.array(z.object({ host: z.string(), port: z.int().optional() })) },
    (system, { remoteHosts }) => (system.remoteHosts = remoteHosts),
  ),

  // SNMP's users, networks and traps are logged but not kept, because the methods that read them return passwords.
  GetSnmpState: method("9.6", "administrator", {}, (_, { cluster }) => cluster.system.snmp),
  EnableSnmp: setter(
    { snmpV3Enabled: z.boolean().default(false) },
    (system, params) => (system.snmp = { ...params, enabled: true }),
  ),
  DisableSnmp: setter({}, (system) => (system.snmp.enabled = false)),
  SetSnmpInfo: setter(
    { networks: objects, usmUsers: objects, enabled: z.boolean().optional(), snmpV3Enabled: z.boolean().optional() },
    (system, { enabled = system.snmp.enabled, snmpV3Enabled = system.snmp.snmpV3Enabled }) =>
      (system.snmp = { enabled, snmpV3Enabled }),
  ),
  SetSnmpACL: setter({ networks: objects, usmUsers: objects }, () => undefined),
  SetSnmpTrapInfo: setter({ trapRecipients: objects }, () => undefined),
};
