import type { X509Certificate } from "node:crypto";
import { ElementError } from "../client/errors";
import { proxyFor } from "../client/proxy";
import { Retrier, type RetryOptions } from "../client/retry";
import { distrustReason, handshake, secureContextFor } from "../client/tls";
import type { Wording } from "../client/wording";
import { ClusterPool } from "../cluster/pool";
import { type PartialSettings, partialSettings, trustOrigin } from "../cluster/settings/resolve";
import { PASSWORD_PROMPT, type Sources } from "../cluster/settings/sources";
import { CONFIG_WORDING } from "../hosts/pulumi/wording";

/** A person at a terminal has more likely typed a wrong port than caught the management address as it moves. */
const REFUSED_SECONDS = 3;

const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const WORDING: Wording = {
  ...CONFIG_WORDING,
  setting: (name) => (name === "password" ? PASSWORD_PROMPT : `--${flagOf(name)}`),
  trust: () => "pass --fingerprint with that value, or pass its CA with --ca-certificate",
};

export interface PresentedCertificate {
  certificate: X509Certificate;
  /** Why the settings do not trust the certificate. It is absent if they do. */
  distrust: string | undefined;
}

/** A command's way to one cluster. Its settings come from the command's flags, and then from the environment. */
export class Inspector {
  private readonly sources: Sources;
  private readonly announced = new Set<string>();

  /** `tell` prints a line that is not part of the command's result. */
  constructor(
    private readonly flags: Record<string, unknown>,
    env: Sources["env"],
    private readonly tell: (line: string) => void,
  ) {
    this.sources = { get: (name) => flags[flagOf(name)], env, wording: WORDING };
  }

  /** The settings that are given. Each is checked, and none is demanded. */
  get settings(): PartialSettings {
    return partialSettings({}, this.sources);
  }

  /** Says which setting decides whether the certificate is trusted. */
  get trustOrigin(): string {
    return trustOrigin({}, this.sources);
  }

  get endpoint(): NonNullable<PartialSettings["endpoint"]> {
    const { endpoint } = this.settings;
    if (endpoint) return endpoint;
    throw new ElementError("The cluster's endpoint is not set: set --endpoint or ELEMENTSW_SERVER.");
  }

  /** The host and port of the proxy that is on the way, if there is one. */
  get proxy(): string | undefined {
    return proxyFor(this.endpoint)?.host;
  }

  /** New connections that remember no earlier failure. `signal` ends their retries. */
  connect(signal?: AbortSignal): ClusterPool {
    const warn = (text: string): void => {
      this.announce(`warning: ${text}`);
    };
    return new ClusterPool(this.sources, warn, { ...this.retryOptions, signal });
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

  private get retryOptions(): RetryOptions {
    return {
      refusedSeconds: this.flags["retry-seconds"] === undefined ? REFUSED_SECONDS : undefined,
      onRetry: (failure, limitSeconds) => {
        this.announce(`${failure.message} Retrying for up to ${limitSeconds} s.`);
      },
    };
  }

  private announce(line: string): void {
    if (!this.announced.has(line)) this.tell(line);
    this.announced.add(line);
  }
}
