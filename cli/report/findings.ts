// What in a report needs action.
import { accessKey, isIdpAdministrator } from "../../provider/cluster/admins/access";
import { describeSkew } from "../../provider/cluster/clock";
import { cached } from "../../provider/util/cached";
import { quote, quoteAll } from "../../provider/util/quote";
import { dormantAccounts } from "./dormancy";
import type { ClusterReport, Finding, Report } from "./model";
import { peopleIn, type Person } from "./people";
import { describeAccess, formatTime, quoteFirstFew } from "./words";

function findingsOnCluster(cluster: ClusterReport): Finding[] {
  const { name, admins, ssh, ldap, singleSignOn, remoteLogging, clockSkewSeconds } = cluster;
  const findings: Finding[] = [];
  const add = (kind: string, text: string): number => findings.push({ kind, cluster: name, text });

  if (ssh?.enabled) {
    const remaining = /^[\d:]+$/.test(ssh.timeRemaining ?? "") ? ` for another ${ssh.timeRemaining ?? ""}` : "";
    add("sshOn", `Cluster SSH is on${remaining}. Turn it off unless support is at work.`);
  }
  const plain = ldap?.enabled ? ldap.serverURIs.filter((uri) => !/^\s*ldaps:/i.test(uri)) : [];
  if (plain.length > 0) add("ldapWithoutTls", `LDAP sends passwords to ${quoteAll(plain)} without TLS. Use ldaps://.`);

  if (admins && !admins.some(isIdpAdministrator) && singleSignOn?.some(({ enabled }) => enabled)) {
    add(
      "signOnWithoutAdministrator",
      "Single sign-on is on, but no IdP admin has the access administrator, so nobody can manage the cluster in its UI. Add one.",
    );
  }
  if (remoteLogging?.length === 0) {
    add(
      "noRemoteLogging",
      "The cluster forwards no log, so nothing keeps who used an account, or a change that has left the event log. Set its remote logging hosts.",
    );
  }
  if (clockSkewSeconds !== undefined) {
    const skew = describeSkew(clockSkewSeconds * 1000);
    add(
      "clockSkew",
      `The cluster's clock is ${skew}, so the times in its logs are off. Check the time servers of both.`,
    );
  }
  return findings;
}

const expiredAccounts = ({ name, admins }: ClusterReport, takenAt: string): Finding[] =>
  (admins ?? []).flatMap(({ username, expiresAt }) => {
    if (expiresAt === undefined || Date.parse(expiresAt) > Date.parse(takenAt)) return [];
    const text = `${quote(username)} has passed its end date, ${formatTime(expiresAt)}, and still exists. Apply the program that declares it, or remove it by hand.`;
    return { kind: "expired", cluster: name, username, text };
  });

function differingAccess({ username, accounts }: Person): Finding[] {
  const variants = new Map<string, { access: string[]; names: string[] }>();
  for (const [{ name }, own] of accounts) {
    const access = own.flatMap((account) => account.access);
    cached(variants, accessKey(access), () => ({ access, names: [] as string[] })).names.push(name);
  }
  if (variants.size < 2) return [];
  const parts = [...variants.values()].map(
    ({ access, names }) => `${describeAccess(access)} on ${quoteFirstFew(names)}`,
  );
  return [
    {
      kind: "accessDiffers",
      username,
      text: `The access of ${quote(username)} differs between clusters: ${parts.join("; ")}.`,
    },
  ];
}

export const findingsIn = (report: Pick<Report, "takenAt" | "syslog" | "clusters">): Finding[] => [
  ...report.clusters.flatMap(findingsOnCluster),
  ...report.clusters.flatMap((cluster) => expiredAccounts(cluster, report.takenAt)),
  ...report.clusters.flatMap((cluster) => dormantAccounts(report, cluster)),
  ...peopleIn(report.clusters).flatMap(differingAccess),
];
