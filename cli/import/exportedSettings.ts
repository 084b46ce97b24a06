import { connectionSchema, withColons } from "../../provider/client/connection";
import { variablesOf } from "../../provider/cluster/settings/sources";
import { isJsonObject, type Props, withoutUndefined } from "../../provider/util/json";
import type { Connector } from "../clusters/connector";

/** The settings by which the command reached a cluster, as a program is to repeat them. They hold no password. */
export interface ExportedSettings {
  /** The cluster's name in its fleet. There is none for the default connection. */
  name?: string;
  /** The settings to write down. A username that came from the environment is not among them. */
  settings: Props;
  /** Whether the program is for a stack whose config has these settings already. */
  isInStackConfig: boolean;
  /** Where the password is: in the cluster's own settings, in the stack's config, or in the environment. */
  passwordSource: "own" | "config" | "environment";
}

const unlessDefault = (name: "insecure" | "timeoutSeconds" | "retrySeconds", value: unknown): unknown =>
  value === connectionSchema.shape[name].parse(undefined) ? undefined : value;

export function exportSettings({ source, settings, endpoint }: Connector): ExportedSettings {
  const { entry, config, flags, env } = source;
  const own = isJsonObject(entry?.settings) ? entry.settings : {};
  const fromVariable = variablesOf("password")
    .map((name) => env[name])
    .find(Boolean);
  const isInherited = !own.password || own.password === (config?.password ?? fromVariable);
  return {
    name: entry?.name,
    settings: withoutUndefined({
      endpoint: endpoint.address.replace(/:443$/, ""),
      username: [own.username, config?.username, flags.username].some(Boolean) ? settings.username : undefined,
      fingerprint: settings.fingerprint?.map(withColons).join(","),
      caCertificate: settings.caCertificate?.join(""),
      insecure: unlessDefault("insecure", settings.insecure),
      apiVersion: settings.apiVersion,
      timeoutSeconds: unlessDefault("timeoutSeconds", settings.timeoutSeconds),
      retrySeconds: unlessDefault("retrySeconds", settings.retrySeconds),
    }),
    isInStackConfig: config !== undefined && !entry?.isSaved,
    passwordSource: isInherited ? (config?.password ? "config" : "environment") : "own",
  };
}
