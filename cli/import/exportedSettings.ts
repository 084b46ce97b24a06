import { connectionSchema, withColons } from "../../provider/client/connection";
import { variablesOf } from "../../provider/cluster/settings/sources";
import { isJsonObject, type Props, withoutUndefined } from "../../provider/util/json";
import type { Connector } from "../clusters/connector";

/** The settings by which the command reached a cluster, as a program is to repeat them. They hold no password. */
export interface ExportedSettings {
  /** The cluster's key in its fleet, with which its resources' names start. There is none for the default connection. */
  name?: string;
  /** What messages and comments call the cluster, if it has a name or a key. */
  label?: string;
  /** The settings to write down. A username that came from the environment is not among them. */
  settings: Props;
  /** Whether the program is for a stack whose config has these settings already. */
  isInStackConfig: boolean;
  /** Where the password is: in the cluster's own settings, in the stack's config, or in the environment. */
  passwordSource: "own" | "config" | "environment";
}

const unlessDefault = (name: "insecure" | "timeoutSeconds" | "retrySeconds", value: unknown): unknown =>
  value === connectionSchema.shape[name].parse(undefined) ? undefined : value;

/** The cluster's own name, or else its key in the fleet, if that is fit to be a name. */
function nameSetting({ source: { entry }, settings, endpoint }: Connector): string | undefined {
  const { shape } = connectionSchema;
  // A cluster from a stack's state has its address for a key, if nothing there names it.
  const isUnnamed = entry?.isSaved && shape.endpoint.safeParse(entry.name).data?.address === endpoint.address;
  const key = isUnnamed ? undefined : shape.name.safeParse(entry?.name).data;
  return settings.name ?? (key === "" ? undefined : key);
}

export function exportSettings(connector: Connector): ExportedSettings {
  const { source, settings, endpoint } = connector;
  const { entry, config, flags, env } = source;
  const own = isJsonObject(entry?.settings) ? entry.settings : {};
  const fromVariable = variablesOf("password")
    .map((name) => env[name])
    .find(Boolean);
  const isInherited = !own.password || own.password === (config?.password ?? fromVariable);
  return {
    name: entry?.name,
    label: (entry ?? settings.name) === undefined ? undefined : connector.name,
    settings: withoutUndefined({
      name: nameSetting(connector),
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
