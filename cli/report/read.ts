// Reads the clusters for the report. It calls no method that returns a secret, and none that changes anything.
import { Semaphore } from "async-mutex";
import type { ElementClient } from "../../provider/client/client";
import { isDenial } from "../../provider/client/errors";
import type { Method, Params, Results } from "../../provider/client/methods";
import type { Admin, IdpConfiguration } from "../../provider/client/objects";
import { AdminList } from "../../provider/cluster/admins/adminList";
import { elementsOwnIn, resemblesPairingAdmin } from "../../provider/cluster/admins/builtIn";
import { skewOf } from "../../provider/cluster/clock";
import type { Cluster } from "../../provider/cluster/cluster";
import { type LogContents, parseEvents, spanOf } from "../../provider/cluster/eventLog";
import { digest } from "../../provider/util/digest";
import { HOUR_MS, parseTime } from "../../provider/util/time";
import { type Connector, mapClusters } from "../clusters/connector";
import { asFailure } from "../errors";
import { expiryIn, wantedAttributes } from "./attributes";
import { History } from "./history/history";
import { marksOf } from "./marks";
import { type ClusterReport, unreadCluster, withoutDuplicates } from "./model";
import { ClusterSyslog } from "./syslog/cluster";

/** A cluster as it was read. Its `changes` are filled in later, because syslog and an earlier report help to name their accounts. */
export interface Reading {
  cluster: ClusterReport;
  logs?: { history: History; list?: AdminList; syslog?: ClusterSyslog; nodes: string[] };
}

/** Reads the parts one after another, over one connection, and notes why any is missing. */
class PartReader {
  readonly notRead: Record<string, string> = {};
  readonly unsupported: string[] = [];
  /** The first failure that is neither a lack of access nor an old version. */
  failure?: string;

  constructor(private readonly client: ElementClient) {}

  async read<M extends Method>(part: string, method: M, params: Params[M]): Promise<Results[M] | undefined> {
    if (!(await this.client.supports(method))) {
      this.notRead[part] = `${method} ${await this.client.tooOldFor(method)}`;
      const { inUse, current } = await this.client.versions();
      if (inUse === current) this.unsupported.push(part);
      return undefined;
    }
    return this.client.read(method, params).catch((error: unknown) => {
      const { message } = asFailure(error);
      this.notRead[part] = message;
      if (!isDenial(error)) this.failure ??= message;
      return undefined;
    });
  }
}

/** All accounts, and the IDs of those that are not hidden. */
async function readAdmins(reader: PartReader): Promise<{ list: AdminList; visibleIds: Set<number> } | undefined> {
  const visible = (await reader.read("admins", "ListClusterAdmins", {}))?.clusterAdmins;
  if (!visible) return undefined;
  const all = await reader.read("hiddenAdmins", "ListClusterAdmins", { showHidden: true });
  if (all?.unusedParameters?.includes("showHidden")) {
    reader.notRead.hiddenAdmins = "The cluster ignores showHidden.";
    reader.unsupported.push("hiddenAdmins");
  }
  const byId = new Map([...visible, ...(all?.clusterAdmins ?? [])].map((admin) => [admin.clusterAdminID, admin]));
  const list = AdminList.of([...byId.values()]);
  return { list, visibleIds: new Set(visible.map(({ clusterAdminID }) => clusterAdminID)) };
}

function summarize(log: LogContents): ClusterReport["log"] {
  const { events, isEmpty, isWhole, startsAt } = log;
  const span = spanOf(log);
  const hours = span === undefined ? undefined : Math.round((span / HOUR_MS) * 100) / 100;
  const newestEventId = isEmpty ? 0 : events.findLast(({ eventId }) => eventId !== undefined)?.eventId;
  return { isEmpty, isWhole, reachesBackTo: startsAt?.toISOString(), hours, newestEventId };
}

/** Counts the paired clusters if an account looks like the login of one. The count is of no use unless the hidden accounts were read. */
async function countPairs(reader: PartReader, admins: Admin[]): Promise<number | undefined> {
  if (!admins.some(resemblesPairingAdmin) || reader.notRead.hiddenAdmins !== undefined) return undefined;
  return (await reader.read("clusterPairs", "ListClusterPairs", {}))?.clusterPairs.length;
}

/** The events are large, so they are reduced to what the report needs before the other parts are waited for. */
async function readLog(
  reader: PartReader,
  { client, uniqueId }: Cluster,
  list: AdminList | undefined,
  options: ReadOptions,
): Promise<{ history: History; syslog?: ClusterSyslog; log: ClusterReport["log"]; elementsOwn: Admin[] }> {
  const admins = list?.all() ?? [];
  const pairCount = await countPairs(reader, admins);
  const reply = await reader.read("changes", "ListEvents", {});
  const log = reply && parseEvents(reply.events.splice(0));
  const history = new History(log, Date.now() + skewOf(client));
  return {
    history,
    syslog: options.withSyslog && list ? new ClusterSyslog(history, list, log, options.clusterCount) : undefined,
    log: log ? summarize(log) : null,
    elementsOwn: elementsOwnIn({ admins, uniqueId, calls: log?.calls ?? [], pairCount }),
  };
}

/** The names and addresses under which a receiver may know the nodes. They are no part of the report, so a refusal leaves no gap in it. */
async function readNodes(reader: PartReader): Promise<string[]> {
  const reply = await reader.read("nodes", "ListAllNodes", {});
  delete reader.notRead.nodes;
  return reply?.nodes.flatMap((node) => Object.values(node)).filter(Boolean) ?? [];
}

const signOnIn = (configurations: IdpConfiguration[]): ClusterReport["singleSignOn"] =>
  configurations
    .map(({ idpName, enabled, idpMetadata }) => ({ idpName, enabled, metadataDigest: digest(idpMetadata) }))
    .sort((a, b) => a.idpName.localeCompare(b.idpName, "en"));

/** A node's SSH may be on while the cluster's switch is off. */
function sshIn({ enabled, nodes, timeRemaining }: Results["GetClusterSshInfo"]): ClusterReport["ssh"] {
  if (enabled && timeRemaining !== "") return { enabled, timeRemaining };
  return { enabled: enabled || (nodes ?? []).some((node) => node.enabled) };
}

const sessionsIn = ({ sessions }: Results["ListActiveAuthSessions"]): ClusterReport["sessions"] =>
  sessions.map(({ username, authMethod, accessGroupList, sessionCreationTime }) => ({
    username,
    authMethod,
    access: accessGroupList,
    since: parseTime(sessionCreationTime)?.toISOString(),
  }));

interface ReadOptions {
  /** The attributes to show. */
  attributes?: string[];
  clusterCount: number;
  withSyslog: boolean;
  /** Set if some lines of syslog have to be matched with a cluster by the name of their node. */
  withNodes: boolean;
}

async function readCluster(
  entry: Pick<ClusterReport, "name" | "endpoint">,
  connected: Cluster,
  options: ReadOptions,
): Promise<Reading> {
  const { client, identity } = connected;
  const reader = new PartReader(client);
  const admins = await readAdmins(reader);
  const { history, syslog, log, elementsOwn } = await readLog(reader, connected, admins?.list, options);
  const sessions = await reader.read("sessions", "ListActiveAuthSessions", {});
  const ldap = (await reader.read("ldap", "GetLdapConfiguration", {}))?.ldapConfiguration;
  const signOn = await reader.read("singleSignOn", "ListIdpConfigurations", {});
  const banner = await reader.read("banner", "GetLoginBanner", {});
  const ssh = await reader.read("ssh", "GetClusterSshInfo", {});
  const logging = await reader.read("remoteLogging", "GetRemoteLoggingHosts", {});
  const nodes = options.withNodes ? await readNodes(reader) : [];

  const accounts = admins?.list.all().map((admin) => ({
    username: admin.username,
    authMethod: admin.authMethod,
    access: admin.access.toSorted(),
    clusterAdminId: admin.clusterAdminID,
    marks: marksOf(admin, { ldap, visibleIds: admins.visibleIds, elementsOwn }),
    expiresAt: expiryIn(admin.attributes),
    attributes: wantedAttributes(admin.attributes, options.attributes),
  }));
  const cluster = {
    ...entry,
    error: reader.notRead.admins ?? reader.failure,
    uuid: identity.uuid,
    fingerprint: client.fingerprint,
    readAs: client.login.username,
    clockSkewSeconds: Math.round(skewOf(client) / 1000) || undefined,
    notRead: reader.notRead,
    unsupported: reader.unsupported.length > 0 ? reader.unsupported : undefined,
    admins: accounts ?? null,
    sessions: sessions ? sessionsIn(sessions) : null,
    ldap: ldap ?? null,
    singleSignOn: signOn ? signOnIn(signOn.idpConfigInfos) : null,
    banner: banner?.loginBanner ?? null,
    ssh: ssh ? sshIn(ssh) : null,
    remoteLogging: logging?.remoteHosts.map(({ host, port }) => (port ? `${host}:${port}` : host)).sort() ?? null,
    changes: null,
    log,
  };
  return { cluster, logs: { history, list: admins?.list, syslog, nodes } };
}

/** How many clusters may be sending their logs at once. That bounds the memory. */
const MAX_READING = 100;

/** Reads all clusters side by side. `onRead` is told how many are done. */
export async function readClusters(
  connectors: Connector[],
  options: ReadOptions,
  onRead: (count: number) => void,
): Promise<Reading[]> {
  const reading = new Semaphore(MAX_READING);
  let count = 0;

  async function read(connector: Connector): Promise<Reading> {
    const entry = { name: connector.name, endpoint: connector.endpoint.address };
    try {
      // A cluster joins the queue only once it has answered, so one that is down keeps no other waiting.
      const cluster = await connector.cluster();
      return await reading.runExclusive(() => readCluster(entry, cluster, options));
    } catch (error) {
      return { cluster: unreadCluster(entry, asFailure(error).message) };
    } finally {
      onRead(++count);
    }
  }

  const readings = await mapClusters(connectors, read, 1);
  const distinct = new Set(withoutDuplicates(readings.map(({ cluster }) => cluster)));
  return readings.filter(({ cluster }) => distinct.has(cluster));
}
