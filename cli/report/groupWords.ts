// The groups through which the person of --user may get in. Only the directory or the identity provider knows their members.
import { accessKey } from "../../provider/cluster/admins/access";
import { cached } from "../../provider/util/cached";
import { quote, quoteAll } from "../../provider/util/quote";
import type { ClusterReport, Report, ReportedAccount } from "./model";
import { personKey } from "./people";
import { describeAccess, describeAuthMethod } from "./words";

export const GROUPS_HEADING = "Groups through which this user may still get in";

export const ASK_FOR_MEMBERS =
  "A cluster does not know a group's members, so ask the directory or the identity provider.";

/** Why nobody gets in through this group at present, if that is so. */
export function whyClosed({ ldap, singleSignOn }: ClusterReport, { authMethod }: ReportedAccount): string | undefined {
  if (authMethod === "Ldap" && ldap?.enabled === false) return "LDAP is off";
  if (authMethod === "Idp" && singleSignOn?.every(({ enabled }) => !enabled)) return "single sign-on is off";
  return undefined;
}

/** A sentence for each group and its access, with all the clusters on which it has that. Those that are surely groups come first. */
export function describeGroups({ clusters }: Report): string[] {
  const entries = new Map<string, { group: ReportedAccount; reason?: string; names: string[] }>();
  for (const cluster of clusters) {
    for (const group of cluster.groups ?? []) {
      const reason = whyClosed(cluster, group);
      const key = JSON.stringify([personKey(group), accessKey(group.access), reason]);
      cached(entries, key, () => ({ group, reason, names: [] as string[] })).names.push(cluster.name);
    }
  }
  const isGroup = ({ marks }: ReportedAccount): boolean => marks.includes("group");
  const sentences = [...entries.values()]
    .sort((a, b) => Number(isGroup(b.group)) - Number(isGroup(a.group)))
    .map(({ group, reason, names }) => {
      const [method, name] = [describeAuthMethod(group.authMethod), quote(group.username)];
      const subject = isGroup(group)
        ? `The ${method} group ${name}`
        : `The ${method} admin ${name} may be a group, and`;
      return `${subject} has ${describeAccess(group.access)} on ${quoteAll(names)}${reason ? `, where ${reason}` : ""}.`;
    });
  return sentences.length > 0 ? [...sentences, ASK_FOR_MEMBERS] : [];
}
