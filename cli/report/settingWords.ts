import { describeTime } from "../../provider/cluster/eventLog";
import { quoteAll, quoteShort } from "../../provider/util/quote";
import { type ClusterReport, type Setting, SETTING_NAMES, SETTINGS } from "./model";

export const formatTime = (time: string): string => describeTime(new Date(time), "second");

/** Such as `read, volumes`. A type that is not a plain word stands in quotes. */
export const describeAccess = (access: string[]): string =>
  access.map((type) => (/^\w+$/.test(type) ? type : quoteShort(type))).join(", ") || "no access";

const STATES: { [S in Setting]: (value: NonNullable<ClusterReport[S]>) => string } = {
  ldap: ({ enabled, serverURIs }) => (enabled ? `on, with ${quoteAll(serverURIs)}` : "off"),
  singleSignOn(configurations) {
    const names = configurations.filter(({ enabled }) => enabled).map(({ idpName }) => idpName);
    return names.length > 0 ? `on, through ${quoteAll(names)}` : "off";
  },
  banner: ({ enabled, banner }) => (enabled ? `on, and says ${quoteShort(banner)}` : "off"),
  ssh: ({ enabled }) => (enabled ? "on" : "off"),
  remoteLogging: (hosts) => (hosts.length > 0 ? `on, to ${quoteAll(hosts)}` : "off"),
};

/** The state of a setting, in words that follow "is". It is absent if the setting was not read. */
export function describeSetting<S extends Setting>(cluster: Pick<ClusterReport, S>, setting: S): string | undefined {
  const value = cluster[setting];
  return value === null ? undefined : STATES[setting](value);
}

/** A sentence for each of the other ways into a cluster. */
export const describeSettings = (cluster: ClusterReport): string[] =>
  SETTING_NAMES.map((setting) => {
    const state = describeSetting(cluster, setting);
    const rest = state === undefined ? `was not read. ${cluster.notRead[setting] ?? ""}` : `is ${state}.`;
    return `${SETTINGS[setting]} ${rest}`.trim();
  });
