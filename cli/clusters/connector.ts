import type { X509Certificate } from "node:crypto";
import { Semaphore } from "async-mutex";
import type { ClientOptions, ElementClient } from "../../provider/client/client";
import { ElementError } from "../../provider/client/errors";
import { Retrier, type RetryOptions } from "../../provider/client/retry";
import { distrustReason, handshake, secureContextFor } from "../../provider/client/tls";
import type { Cluster } from "../../provider/cluster/cluster";
import { ClusterPool } from "../../provider/cluster/pool";
import { type PartialSettings, partialSettings } from "../../provider/cluster/settings/resolve";
import type { Sources, Target } from "../../provider/cluster/settings/sources";
import { isJsonObject } from "../../provider/util/json";
import { printToStderr } from "../io/standardOutput";
import { entrySettings, type SettingsSource, toSources } from "./settingsSource";

/** At a terminal, a refused connection more likely means a wrong port than a management address that is moving. */
const REFUSED_SECONDS = 3;

/** Where a command prints what is not part of its result. */
export interface Logger {
  warn: (line: string) => void;
  progress: (line: string) => void;
}

export interface PresentedCertificate {
  certificate: X509Certificate;
  /** Why the settings do not trust the certificate. It is absent if they do. */
  distrust: string | undefined;
}

/** Holds one cluster's settings, and makes a command's connections to that cluster. */
export class Connector {
  /** `source` in the form that the provider resolves settings from. */
  readonly sources: Sources;
  readonly target: Target;
  private readonly logged = new Set<string>();
  private readonly pools: ClusterPool[] = [];
  private parsed?: PartialSettings;

  constructor(
    readonly source: SettingsSource,
    private readonly logger: Logger = { warn: printToStderr, progress: printToStderr },
  ) {
    this.sources = toSources(source);
    this.target = { cluster: source.entry?.name };
  }

  /** The setting `name`, or else the cluster's key in its fleet, or else its address. A shared name is followed by that key. */
  get name(): string {
    const key = this.source.entry?.name ?? this.endpoint.address;
    const { name = key } = this.settings;
    return this.source.sharesName && name !== key ? `${name} (${key})` : name;
  }

  /** The settings that are given. It throws for a wrong setting, but not for a missing one. */
  get settings(): PartialSettings {
    return (this.parsed ??= partialSettings(this.target, this.sources));
  }

  get endpoint(): NonNullable<PartialSettings["endpoint"]> {
    const { endpoint } = this.settings;
    if (endpoint) return endpoint;
    throw new ElementError("The cluster's endpoint is not set: set --endpoint or ELEMENTSW_SERVER.");
  }

  /** A client with new connections, which remember no earlier failure. */
  client(): ElementClient {
    return this.newPool().client(this.target);
  }

  /** Makes new connections, and asks the cluster for its identity. */
  cluster(options?: ClientOptions): Promise<Cluster> {
    return this.newPool(options).cluster(this.target);
  }

  /** Ends all connections, which a large fleet must not keep open. */
  close(): void {
    for (const pool of this.pools.splice(0)) pool.close();
  }

  /** Fetches the certificate that the endpoint presents. It sends no credentials. */
  async fetchCertificate(): Promise<PresentedCertificate> {
    const { endpoint, settings } = this;
    const { timeoutSeconds = 0, retrySeconds = 0 } = settings;
    const retrier = new Retrier(retrySeconds, this.retryOptions);
    const socket = await retrier.run(() => handshake(endpoint, timeoutSeconds, secureContextFor(settings)));
    const certificate = socket.getPeerX509Certificate();
    const distrust = distrustReason(socket, certificate?.fingerprint256 ?? "", settings);
    socket.destroy();
    if (!certificate) throw new ElementError(`${endpoint.address} showed no certificate.`);
    return { certificate, distrust };
  }

  private newPool(options?: ClientOptions): ClusterPool {
    const warn = (text: string): void => {
      this.logOnce("warn", `warning: ${text}`);
    };
    const pool = new ClusterPool(this.sources, warn, { ...this.retryOptions, ...options });
    this.pools.push(pool);
    return pool;
  }

  private get retryOptions(): RetryOptions {
    const own = entrySettings(this.source);
    const retrySeconds = isJsonObject(own) ? own.retrySeconds : this.sources.get("retrySeconds");
    return {
      refusedSeconds: retrySeconds === undefined ? REFUSED_SECONDS : undefined,
      onRetry: (failure, limitSeconds) => {
        this.logOnce("progress", `${failure.message} Retrying for up to ${limitSeconds} s.`);
      },
    };
  }

  private logOnce(kind: keyof Logger, line: string): void {
    if (!this.logged.has(line)) this.logger[kind](line);
    this.logged.add(line);
  }
}

/** This leaves room under the usual limit of 1,024 open files. */
const MAX_CONNECTIONS = 720;

/** Does the work for each cluster, and for as many at once as the limit on open files allows. */
export function mapClusters<T>(
  connectors: Connector[],
  work: (connector: Connector) => Promise<T>,
  connectionsEach = 6,
): Promise<T[]> {
  const semaphore = new Semaphore(MAX_CONNECTIONS / connectionsEach);
  const workAndClose = (connector: Connector): Promise<T> =>
    work(connector).finally(() => {
      connector.close();
    });
  return Promise.all(connectors.map((connector) => semaphore.runExclusive(() => workAndClose(connector))));
}
