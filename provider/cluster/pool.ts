import { type ClientOptions, ElementClient } from "../client/client";
import { EndpointState } from "../client/endpointState";
import { ApiError, type ElementError, ignoreDenial } from "../client/errors";
import { skipsVerification } from "../client/tls";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import { UNKNOWN, withoutUndefined } from "../util/json";
import { quote } from "../util/quote";
import { AdminList } from "./admins/adminList";
import { Cluster } from "./cluster";
import { SettingError } from "./errors";
import { EventLog } from "./eventLog";
import { certificateDigest, type PartialIdentity } from "./identity";
import { type PartialSettings, partialSettings, resolveConnection, trustSource } from "./settings/resolve";
import type { Sources, Target } from "./settings/sources";
import { acceptedBy, type Trust } from "./trust";

/** The name of a cluster that has none, where not even its endpoint is set. */
export const DEFAULT_CLUSTER = "the default cluster";

const keyOf = ({ cluster, connection }: Target): string => JSON.stringify([cluster, connection]);

const unlessEmpty = (text: string | undefined): string | undefined => (text === "" ? undefined : text);

/** The clusters of one operation. Resources that have the same settings share a client and its connections. */
export class ClusterPool {
  private readonly settings = new Map<string, PartialSettings>();
  private readonly trusts = new Map<string, Trust | undefined>();
  private readonly expectations = new Map<string, PartialIdentity>();
  private readonly endpoints = new Map<string, EndpointState>();
  private readonly clients = new Map<string, ElementClient>();
  private readonly clusters = new Map<ElementClient, Promise<Cluster>>();
  private readonly adminLists = new Map<string, AdminList>();
  private readonly eventLogs = new Map<string, EventLog>();

  constructor(
    readonly sources: Sources,
    private readonly warn: (text: string) => void,
    private readonly options: ClientOptions = {},
  ) {}

  /** What the settings alone say of the target's identity. This checks the settings, and makes no request. */
  expectedIdentity(target: Target): PartialIdentity {
    return cached(this.expectations, keyOf(target), () => {
      const { endpoint, fingerprint } = this.settingsOf(target);
      const address = endpoint && digest(endpoint.address);
      const certificates = fingerprint?.map(certificateDigest) ?? [];
      return certificates.length > 1 ? { address, certificates } : { address, certificate: certificates[0] };
    });
  }

  /** The account that the settings name for the target, if they name one. */
  expectedLogin(target: Target): string | undefined {
    return this.validSettingsOf(target).username;
  }

  /** Which certificates the settings accept for the target, if they are known. */
  expectedTrust(target: Target): Trust | undefined {
    return cached(this.trusts, keyOf(target), () => {
      const source = trustSource(target, this.sources);
      const settings = this.settingsOf(target);
      const accepts = acceptedBy(settings);
      // A plan needs no settings at all, and their absence says nothing of those that the apply will have.
      if (!settings.endpoint && accepts.length === 0) return undefined;
      return source && (source === "variables" ? { accepts, isFromVariables: true } : { accepts });
    });
  }

  /** A short name for the target's cluster: the one that the user gave it, or else its address. */
  nameOf(target: Target): string {
    if (typeof target.cluster === "string" && target.cluster !== UNKNOWN) return target.cluster;
    const isDefault = target.cluster == null && target.connection == null;
    if (isDefault && this.sources.provider !== undefined) return this.sources.provider;
    const address = this.validSettingsOf(target).endpoint?.address;
    return address ?? (isDefault ? DEFAULT_CLUSTER : "a cluster that is not yet known");
  }

  /** The target's cluster in words, as far as the settings tell. */
  describe(target: Target): string | undefined {
    const address = this.validSettingsOf(target).endpoint?.address;
    const isDefault = target.cluster == null && target.connection == null;
    const name = isDefault ? this.sources.provider : target.cluster;
    if (typeof name !== "string") return address;
    return address === undefined ? quote(name) : `${quote(name)} at ${address}`;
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
          `${this.describe(target) ?? address} still has the previous password of ${quote(username)}. Keep ${advice.previousPasswordOrigin} until that cluster has the new one.`,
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
      return new Cluster(client, identity, unlessEmpty(info?.uniqueID), adminList, eventLog);
    });
  }

  close(): void {
    for (const client of this.clients.values()) client.close();
  }

  private settingsOf(target: Target): PartialSettings {
    return cached(this.settings, keyOf(target), () => partialSettings(target, this.sources));
  }

  /** For naming a cluster or its login. State may hold settings that are refused, and a plan must be able to replace those. */
  private validSettingsOf(target: Target): PartialSettings {
    try {
      return this.settingsOf(target);
    } catch (error) {
      if (error instanceof SettingError) return {};
      throw error;
    }
  }
}
