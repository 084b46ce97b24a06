// Reads the clusters for the report. It calls no method that returns a secret, and none that changes anything.
import type { ElementClient } from "../../provider/client/client";
import { isDenial } from "../../provider/client/errors";
import type { Method, Params, Results } from "../../provider/client/methods";
import type { Admin, IdpConfiguration } from "../../provider/client/objects";
import { RequestLimiter } from "../../provider/client/requestLimiter";
import { sendWithNode } from "../../provider/client/senders";
import { accessChanges } from "../../provider/cluster/accessChanges";
import { AdminList } from "../../provider/cluster/admins/adminList";
import type { Cluster } from "../../provider/cluster/cluster";
import { parseEvents, parseTime } from "../../provider/cluster/eventLog";
import { digest } from "../../provider/util/digest";
import { storableText } from "../../provider/util/storableText";
import { type Connector, mapClusters } from "../clusters/connector";
import { asFailure } from "../errors";
import { findingsIn } from "./findings";
import { marksOf } from "./marks";
import { type ClusterReport, type Report, REPORT_VERSION, unreadCluster, withoutDuplicates } from "./model";

type Parts = Omit<ClusterReport, "name" | "endpoint">;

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
  const byId = new Map<number, Admin>(
    [...visible, ...(all?.clusterAdmins ?? [])].map((admin) => [admin.clusterAdminID, admin]),
  );
  const list = new AdminList();
  await list.replace(() => Promise.resolve([...byId.values()]));
  return { list, visibleIds: new Set(visible.map(({ clusterAdminID }) => clusterAdminID)) };
}

function changesIn(events: unknown[], list: AdminList | undefined): Pick<Parts, "changes" | "log"> {
  const { calls, isEmpty, isWhole, startsAt } = parseEvents(events);
  const changes = accessChanges(calls, list).map(({ call, admin, line }) => ({
    time: call.time?.toISOString(),
    user: call.user && storableText(call.user),
    admin: admin && storableText(admin),
    method: call.method,
    // This also makes V8 flatten the sentence, whose parts would otherwise take several times its size in memory.
    text: storableText(line),
  }));
  return { changes, log: { isEmpty, isWhole, reachesBackTo: startsAt?.toISOString() } };
}

const signOnIn = (configurations: IdpConfiguration[]): Parts["singleSignOn"] =>
  configurations
    .map(({ idpName, enabled, idpMetadata }) => ({ idpName, enabled, metadataDigest: digest(idpMetadata) }))
    .sort((a, b) => a.idpName.localeCompare(b.idpName, "en"));

/** A node's SSH may be on while the cluster's switch is off. */
function sshIn({ enabled, nodes, timeRemaining }: Results["GetClusterSshInfo"]): Parts["ssh"] {
  if (enabled && timeRemaining !== "") return { enabled, timeRemaining };
  return { enabled: enabled || (nodes ?? []).some((node) => node.enabled) };
}

const sessionsIn = ({ sessions }: Results["ListActiveAuthSessions"]): Parts["sessions"] =>
  sessions.map(({ username, authMethod, accessGroupList, sessionCreationTime }) => ({
    username,
    authMethod,
    access: accessGroupList,
    since: parseTime(sessionCreationTime)?.toISOString(),
  }));

async function readCluster({ client, identity, uniqueId }: Cluster): Promise<Parts> {
  const reader = new PartReader(client);
  const admins = await readAdmins(reader);
  const log = await reader.read("changes", "ListEvents", {});
  // The events are large, so they are reduced to their changes before the other parts are waited for.
  const changes = log ? changesIn(log.events.splice(0), admins?.list) : { changes: null, log: null };
  const sessions = await reader.read("sessions", "ListActiveAuthSessions", {});
  const ldap = (await reader.read("ldap", "GetLdapConfiguration", {}))?.ldapConfiguration;
  const signOn = await reader.read("singleSignOn", "ListIdpConfigurations", {});
  const banner = await reader.read("banner", "GetLoginBanner", {});
  const ssh = await reader.read("ssh", "GetClusterSshInfo", {});
  const logging = await reader.read("remoteLogging", "GetRemoteLoggingHosts", {});

  const accounts = admins?.list.all().map((admin) => ({
    username: admin.username,
    authMethod: admin.authMethod,
    access: admin.access.toSorted(),
    clusterAdminId: admin.clusterAdminID,
    marks: marksOf(admin, { uniqueId, ldap, visibleIds: admins.visibleIds }),
  }));
  return {
    error: reader.notRead.admins ?? reader.failure,
    uuid: identity.uuid,
    fingerprint: client.fingerprint,
    notRead: reader.notRead,
    unsupported: reader.unsupported.length > 0 ? reader.unsupported : undefined,
    admins: accounts ?? null,
    sessions: sessions ? sessionsIn(sessions) : null,
    ldap: ldap ?? null,
    singleSignOn: signOn ? signOnIn(signOn.idpConfigInfos) : null,
    banner: banner?.loginBanner ?? null,
    ssh: ssh ? sshIn(ssh) : null,
    remoteLogging: logging?.remoteHosts.map(({ host, port }) => (port ? `${host}:${port}` : host)).sort() ?? null,
    ...changes,
  };
}

/** How many clusters may be sending their logs at once. That bounds the memory. */
const MAX_READING = 100;

/** Reads all clusters side by side. `onRead` is told how many are done. */
export async function readReport(connectors: Connector[], onRead: (count: number) => void): Promise<Report> {
  const takenAt = new Date().toISOString();
  const reading = new RequestLimiter(MAX_READING);
  let count = 0;

  async function read(connector: Connector): Promise<ClusterReport> {
    const entry = { name: connector.name, endpoint: connector.endpoint.address };
    try {
      // A cluster joins the queue only once it has answered, so one that is down keeps no other waiting.
      const cluster = await connector.cluster({ send: sendWithNode });
      return { ...entry, ...(await reading.shared(() => readCluster(cluster))) };
    } catch (error) {
      return unreadCluster(entry, asFailure(error).message);
    } finally {
      onRead(++count);
    }
  }

  const clusters = withoutDuplicates(await mapClusters(connectors, read, 1));
  const unreadClusters = clusters.filter(({ error }) => error !== undefined).map(({ name }) => name);
  return { version: REPORT_VERSION, takenAt, unreadClusters, findings: findingsIn(clusters), clusters };
}
