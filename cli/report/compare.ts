// The differences between two reports. What one of them could not see is said to be unknown, and never to be gone.
import { cached } from "../../provider/util/cached";
import {
  aboutAccount,
  accountChange,
  type ClusterDifference,
  type Compared,
  type FoundDifference,
} from "./accountDifferences";
import { wantedAttributes } from "./attributes";
import type { Baseline } from "./history/names";
import {
  type ReportedAccount,
  type ClusterReport,
  type Difference,
  type Setting,
  SETTING_NAMES,
  SETTINGS,
  timeOn,
  unseenParts,
} from "./model";
import { personKey } from "./people";
import { changedDetails } from "./settingDetails";
import type { UpgradedReport } from "./upgrade";
import { describeAccess, describeSetting } from "./words";

/** Text that is equal for two items which may be the same one. An item without it is passed over. */
type Key<T> = (item: T) => string | undefined;

/** Maps each item to the same item in the earlier report. Each rule takes only the items that the rules before it have left. */
function pairUp<T>(
  before: T[],
  after: T[],
  rules: { key: Key<T>; allows?: (old: T, item: T) => boolean }[],
): Map<T, T> {
  const pairs = new Map<T, T>();
  const free = new Set(before);
  for (const { key, allows = (): boolean => true } of rules) {
    const byKey = new Map<string | undefined, T[]>();
    for (const old of free) cached(byKey, key(old), (): T[] => []).push(old);
    byKey.delete(undefined);
    for (const item of after.filter((each) => !pairs.has(each))) {
      const old = byKey.get(key(item))?.find((each) => free.has(each) && allows(each, item));
      if (old === undefined) continue;
      pairs.set(item, old);
      free.delete(old);
    }
  }
  return pairs;
}

function leftOver<T>(before: T[], pairs: Map<T, T>): T[] {
  const paired = new Set(pairs.values());
  return before.filter((old) => !paired.has(old));
}

const haveOtherUuids = (a: ClusterReport, b: ClusterReport): boolean => Boolean(a.uuid && b.uuid && a.uuid !== b.uuid);

function pairClusters(before: ClusterReport[], after: ClusterReport[]): Map<ClusterReport, ClusterReport> {
  // Clusters can share a certificate, so it identifies a cluster only if each report has it once.
  const isOnlyOne = (all: ClusterReport[], one: ClusterReport): boolean =>
    all.every((other) => other === one || other.fingerprint !== one.fingerprint);
  return pairUp(before, after, [
    { key: ({ uuid }) => uuid },
    { key: ({ endpoint }) => endpoint },
    {
      key: ({ fingerprint }) => fingerprint,
      allows: (a, b) => !haveOtherUuids(a, b) && isOnlyOne(before, a) && isOnlyOne(after, b),
    },
    { key: ({ name }) => name },
  ]);
}

/** A part that only one report has. Losing sight of it must not pass for "no change". */
function unknown(subject: string, wasRead: boolean): ClusterDifference {
  const reason = wasRead ? "could be read then, but not now" : "could not be read then";
  return { kind: "unknown", text: `${subject} ${reason}, so a change would not show here.` };
}

/** A part that neither report has. Unless the cluster lacks it, it may have changed unseen. */
function neverSeen(subject: string, after: ClusterReport, part: string): ClusterDifference[] {
  if (!unseenParts(after).includes(part)) return [];
  const text = `${subject} could not be read then or now, so a change would not show here. ${after.notRead[part] ?? ""}`;
  return [{ kind: "unknown", text }];
}

function accountDifferences(before: ClusterReport, after: ClusterReport, compared: Compared): ClusterDifference[] {
  const [sawHidden, seesHidden] = [!before.notRead.hiddenAdmins, !after.notRead.hiddenAdmins];
  const comparable = ({ admins }: ClusterReport): ReportedAccount[] =>
    (admins ?? []).filter(({ marks }) => (sawHidden && seesHidden) || !marks.includes("hidden"));
  const [olds, accounts] = [comparable(before), comparable(after)];
  const pairs = pairUp(olds, accounts, [
    { key: ({ authMethod, username }) => `${authMethod} ${username}` },
    { key: personKey },
  ]);
  return [
    ...accounts.flatMap((account) => {
      const old = pairs.get(account);
      return old
        ? accountChange(old, account, compared)
        : aboutAccount("added", account, `was added, with ${describeAccess(account.access)}`);
    }),
    ...leftOver(olds, pairs).map((old) =>
      aboutAccount("removed", old, `was removed, and had ${describeAccess(old.access)}`),
    ),
    ...(sawHidden === seesHidden
      ? neverSeen("The hidden accounts", after, "hiddenAdmins")
      : [unknown("The hidden accounts", sawHidden)]),
  ];
}

function settingDifference(before: ClusterReport, after: ClusterReport, setting: Setting): ClusterDifference[] {
  const [old, state] = [describeSetting(before, setting), describeSetting(after, setting)];
  if (old === undefined && state === undefined) return neverSeen(SETTINGS[setting], after, setting);
  if (old === undefined || state === undefined) return [unknown(SETTINGS[setting], old !== undefined)];
  const details = changedDetails(before, after, setting);
  if (!details) return [];
  const change = old === state ? `is still ${state}.` : `is now ${state}. It was ${old}.`;
  return [{ kind: "setting", setting, text: [`${SETTINGS[setting]} ${change}`, ...details].join(" ") }];
}

function clusterDifferences(
  before: ClusterReport | undefined,
  after: ClusterReport,
  compared: Compared,
): ClusterDifference[] {
  if (!before) {
    const added = (after.admins ?? []).map((account) =>
      aboutAccount("added", account, `is new here, with ${describeAccess(account.access)}`),
    );
    return [{ kind: "clusterAdded", text: "The cluster is not in the earlier report." }, ...added];
  }
  // The top of the report says that the cluster was not read.
  if (!after.admins) return [];
  if (!before.admins) return [unknown("The cluster", false)];
  const replaced = { kind: "clusterReplaced", text: "The cluster has another UUID, so it was rebuilt or replaced." };
  return [
    ...(haveOtherUuids(before, after) ? [replaced] : []),
    ...accountDifferences(before, after, compared),
    ...SETTING_NAMES.flatMap((setting) => settingDifference(before, after, setting)),
  ];
}

/** Drops the earlier report's use of accounts, which is out of date, and the attributes that this report must not show. */
function asShownNow(cluster: ClusterReport, keys: string[] | undefined): ClusterReport {
  const admins = cluster.admins?.map((account) => ({
    ...account,
    usage: undefined,
    passwordChecks: undefined,
    attributes: account.attributes && wantedAttributes(account.attributes, keys),
  }));
  return { ...cluster, admins: admins ?? null };
}

/** Pairs each present cluster with the same cluster in an earlier report. */
export class Comparison {
  private readonly before: ClusterReport[];
  private readonly pairs: Map<ClusterReport, ClusterReport>;
  private readonly compared: Compared;

  constructor(
    private readonly earlier: UpgradedReport,
    clusters: ClusterReport[],
    attributes: string[] | undefined,
  ) {
    this.before = earlier.clusters.map((cluster) => asShownNow(cluster, attributes));
    this.pairs = pairClusters(this.before, clusters);
    const keys = attributes?.filter((key) => earlier.attributes?.includes(key)) ?? [];
    this.compared = { keys, hasEndDates: earlier.hasEndDates };
  }

  differencesOf(cluster: ClusterReport): FoundDifference[] {
    return clusterDifferences(this.pairs.get(cluster), cluster, this.compared).map((each) => ({
      cluster: cluster.name,
      ...each,
    }));
  }

  get goneClusters(): Difference[] {
    const text = "The cluster is only in the earlier report.";
    return leftOver(this.before, this.pairs).map(({ name }) => ({ cluster: name, kind: "clusterRemoved", text }));
  }

  get takenAt(): string {
    return this.earlier.takenAt;
  }

  /** There is none for a cluster that has been rebuilt since, because its IDs have started again. */
  baselineOf(cluster: ClusterReport): Baseline | undefined {
    const old = this.pairs.get(cluster);
    if (!old?.admins || haveOtherUuids(old, cluster)) return undefined;
    const hasAllAdmins = this.earlier.filter?.user === undefined && !unseenParts(old).includes("hiddenAdmins");
    return {
      time: timeOn(cluster, this.takenAt),
      newestEventId: old.log?.newestEventId,
      admins: old.admins,
      hasAllAdmins,
    };
  }
}
