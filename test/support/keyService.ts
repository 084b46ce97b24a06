import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { afterTest } from "./cleanUp";

/**
 * Hands the engine a stack's key from loopback, as Vault would. The engine encrypts with it just as with a key from a
 * passphrase, but deriving that one would take half the time of every operation.
 */
export async function keyServiceSecrets() {
  const key = randomBytes(32);
  const server = createServer((_, response) =>
    response.end(JSON.stringify({ data: { plaintext: key.toString("base64") } })),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => server.close());
  return {
    key,
    settings: { secretsprovider: "hashivault://test", encryptedkey: btoa("test") },
    env: { VAULT_SERVER_URL: `http://127.0.0.1:${server.address().port}`, VAULT_SERVER_TOKEN: "test" },
  };
}
