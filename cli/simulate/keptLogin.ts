// The file in which `simulate --keep` keeps the port, the password and the certificate, so that a stack's config still
// reaches the simulator after a restart.
import { createPrivateKey, randomBytes, X509Certificate } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import * as z from "zod";
import { cannotWrite, FileError, readTextFile } from "../../provider/util/files";
import { tryParseJson } from "../../provider/util/json";
import { makeCertificate } from "../../simulator/certificate";

function isPair({ cert, key }: { cert: string; key: string }): boolean {
  try {
    return new X509Certificate(cert).checkPrivateKey(createPrivateKey(key));
  } catch {
    return false;
  }
}

const schema = z.object({
  port: z.int().min(0).max(65535),
  password: z.string().regex(/^\w+$/),
  certificate: z.object({ cert: z.string(), key: z.string() }).refine(isPair),
});

type KeptLogin = z.output<typeof schema>;

/** What the file holds, or new values if there is no such file yet. */
export function readKeptLogin(path: string): KeptLogin {
  if (!existsSync(path)) {
    const { cert, key } = makeCertificate(true);
    return { port: 0, password: randomBytes(12).toString("hex"), certificate: { cert, key } };
  }
  const kept = schema.safeParse(tryParseJson(readTextFile(path))).data;
  if (kept) return kept;
  throw new FileError(`${path} is not a file that simulate --keep has written, so it was left alone. Name another.`);
}

export function writeKeptLogin(path: string, kept: KeptLogin): void {
  try {
    writeFileSync(path, `${JSON.stringify(kept, undefined, 2)}\n`, { mode: 0o600 });
  } catch (error) {
    throw cannotWrite(path, error);
  }
}
