// What in a report needs action.
import { accessKey, isIdpAdministrator } from "../../provider/cluster/admins/access";
import { cached } from "../../provider/util/cached";
import { quote, quoteAll } from "../../provider/util/quote";
import type { ClusterReport, Finding } from "./model";
import { peopleIn, type Person } from "./people";
import { describeAccess } from "./words";

const MAX_NAMES = 5;

function findingsOnCluster({ name, admins, ssh, ldap, singleSignOn }: ClusterReport): Finding[] {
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
  return findings;
}

function quoteFirstFew(names: string[]): string {
  const others = names.length - MAX_NAMES;
  return quoteAll(names.slice(0, MAX_NAMES)) + (others > 0 ? ` and ${others} more` : "");
}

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

export const findingsIn = (clusters: ClusterReport[]): Finding[] => [
  ...clusters.flatMap(findingsOnCluster),
  ...peopleIn(clusters).flatMap(differingAccess),
];
