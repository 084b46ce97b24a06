import { type ClientOptions, ElementClient } from "../client/client";
import { EndpointState } from "../client/endpointState";
import { ApiError, type ElementError, ignoreDenial } from "../client/errors";
import { skipsVerification } from "../client/tls";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import { withoutUndefined } from "../util/json";
import { quote } from "../util/quote";
import { AdminList } from "./admins/adminList";
import { Cluster } from "./cluster";
import { EventLog } from "./eventLog";
import { certificateDigest } from "./identity";
import { resolveConnection } from "./settings/resolve";
import type { Sources, Target } from "./settings/sources";
import { keyOf, TargetSettings } from "./targetSettings";

const unlessEmpty = (text: string | undefined): string | undefined => (text === "" ? undefined : text);

/** The clusters of one operation. Resources that have the same settings share a client and its connections. */
export class ClusterPool {
  readonly settings: TargetSettings;
  private readonly endpoints = new Map<string, EndpointState>();
  private readonly clients = new Map<string, ElementClient>();
  private readonly clusters = new Map<ElementClient, Promise<Cluster>>();
  private readonly adminLists = new Map<string, AdminList>();
  private readonly eventLogs = new Map<string, EventLog>();

  constructor(
    readonly sources: Sources,
    private readonly warn: (text: string) => void,
    private readonly options: ClientOptions = {},
  ) {
    this.settings = new TargetSettings(sources);
  }

  client(target: Target): ElementClient {
    return cached(this.clients, keyOf(target), () => {
      const connection = resolveConnection(target, this.sources);
      const { address } = connection.endpoint;
      if (skipsVerification(connection)) {
        this.warn(
          `insecure is on for ${address}, so whoever answers there gets the password. ${connection.wording.pinCertificate}`,
        );
      } else if (connection.insecure) {
        this.warn(`insecure is ignored for ${address}, because a fingerprint or a CA is set.`);
      }
      const endpoint = cached(this.endpoints, address, () => new EndpointState());
      const onRetry = (failure: ElementError, limitSeconds: number): void => {
        // The rest of the cluster's own message may repeat a value that the program keeps secret.
        const reason = failure instanceof ApiError ? `${address} answered ${failure.errorName}.` : failure.message;
        this.warn(`${reason} Retrying for up to ${limitSeconds} s.`);
      };
      const onPreviousPassword = (): void => {
        const { username, advice } = connection;
        this.warn(
          `${this.settings.describe(target) ?? address} still has the previous password of ${quote(username)}. Keep ${advice.previousPasswordOrigin} until that cluster has the new one.`,
        );
      };
      return new ElementClient(connection, endpoint, { onRetry, onPreviousPassword, ...this.options });
    });
  }

  /** Connects to the target's cluster, and asks it who it is. */
  async cluster(target: Target): Promise<Cluster> {
    const client = this.client(target);
    return cached(this.clusters, client, async () => {
      const info = (await client.read("GetClusterInfo", {}).catch(ignoreDenial))?.clusterInfo;
      const identity = withoutUndefined({
        uuid: unlessEmpty(info?.uuid),
        address: digest(client.address),
        certificate: certificateDigest(client.fingerprint),
      });
      const key = identity.uuid ?? identity.address;
      const adminList = cached(this.adminLists, key, () => new AdminList());
      // One account may be denied the log while another may read it.
      const eventLog = cached(this.eventLogs, `${key} ${client.login.username}`, () => new EventLog(client, adminList));
      const label = this.settings.describe(target) ?? client.address;
      return new Cluster(client, label, identity, unlessEmpty(info?.uniqueID), adminList, eventLog);
    });
  }

  close(): void {
    for (const client of this.clients.values()) client.close();
  }
}
