// Writes a stack's config file as `pulumi config set` does, without starting the CLI for each value.
import { createCipheriv, pbkdf2Sync, randomBytes } from "node:crypto";
import type { ConfigMap } from "@pulumi/pulumi/automation";

/** How a stack's secrets are encrypted. */
export interface StackSecrets {
  key: Buffer;
  /** What the config file says of the stack's secrets provider. */
  settings: { encryptionsalt?: string; secretsprovider?: string; encryptedkey?: string };
  /** The variables with which the CLI gets the key. */
  env: Record<string, string>;
}

function encrypt(text: string, key: Buffer): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, nonce);
  const sealed = Buffer.concat([cipher.update(text), cipher.final(), cipher.getAuthTag()]);
  return `v1:${nonce.toString("base64")}:${sealed.toString("base64")}`;
}

/** Pulumi's passphrase provider, which is the default for a local backend. */
export function passphraseSecrets(passphrase: string): StackSecrets {
  const salt = randomBytes(8);
  const key = pbkdf2Sync(passphrase, salt, 1_000_000, 32, "sha256");
  const encryptionsalt = `v1:${salt.toString("base64")}:${encrypt("pulumi", key)}`;
  return { key, settings: { encryptionsalt }, env: { PULUMI_CONFIG_PASSPHRASE: passphrase } };
}

/** The text of `Pulumi.<stack>.yaml`. It is JSON, which YAML includes. Every key needs its namespace. */
export function stackConfigFile(config: ConfigMap, { key, settings }: StackSecrets): string {
  const values = Object.entries(config).map(([name, { value, secret }]) => [
    name,
    secret ? { secure: encrypt(value, key) } : value,
  ]);
  return JSON.stringify({ ...settings, config: Object.fromEntries(values) as unknown });
}
