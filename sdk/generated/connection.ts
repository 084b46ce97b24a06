// `npm run generate` writes this file from the declarations in provider/. Do not edit it.

/** How to reach one cluster. A missing username or password is taken from the default connection. */
export interface Connection {
  /** The cluster's management address: a name, an IPv4 address or an IPv6 address, with or without a port. */
  endpoint: string;
  /** What messages and reviews call the cluster. A new name writes nothing to the cluster. */
  name?: string;
  /** The account that the provider logs in as. */
  username?: string;
  /** The password of the account that the provider logs in as. It is always secret. */
  password?: string;
  /**
   * The account's password before a rotation. It is tried once on a cluster that rejects `password`, and a warning
   * names that cluster. It is always secret.
   */
  previousPassword?: string;
  /** The PEM text of one or more certificate authorities to trust, in place of the usual roots. */
  caCertificate?: string;
  /**
   * The SHA-256 of the cluster's certificate, in upper or lower case, with or without colons. To trust several, put
   * commas between them.
   */
  fingerprint?: string | string[];
  /**
   * Whether to connect without verifying the certificate. The provider then prints a warning. The default is
   * `false`.
   */
  insecure?: boolean;
  /** The API version to use, such as 12.5. Without it, the provider uses the cluster's current version. */
  apiVersion?: string;
  /** The longest wait for one request, in seconds. The default is `30`. */
  timeoutSeconds?: number;
  /** For how many seconds the provider retries after a temporary failure. The default is `60`. */
  retrySeconds?: number;
}
