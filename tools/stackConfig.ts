// Writes a stack's config file as `pulumi config set` does with the passphrase secrets provider. Each call of the CLI
// would derive the key again, which takes longer than many a test.
import { createCipheriv, pbkdf2Sync, randomBytes } from "node:crypto";
import type { ConfigMap } from "@pulumi/pulumi/automation";
import { cached } from "../provider/util/cached";

const SALT = randomBytes(8);
const keys = new Map<string, Buffer>();

function encrypt(text: string, passphrase: string): string {
  const key = cached(keys, passphrase, () => pbkdf2Sync(passphrase, SALT, 1_000_000, 32, "sha256"));
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", key, nonce);
  const sealed = Buffer.concat([cipher.update(text), cipher.final(), cipher.getAuthTag()]);
  return `v1:${nonce.toString("base64")}:${sealed.toString("base64")}`;
}

/** The text of `Pulumi.<stack>.yaml`. It is JSON, which YAML includes. Every key needs its namespace. */
export function stackConfigFile(config: ConfigMap, passphrase: string): string {
  const values = Object.entries(config).map(([key, { value, secret }]) => [
    key,
    secret ? { secure: encrypt(value, passphrase) } : value,
  ]);
  const encryptionsalt = `v1:${SALT.toString("base64")}:${encrypt("pulumi", passphrase)}`;
  return JSON.stringify({ encryptionsalt, config: Object.fromEntries(values) as unknown });
}
