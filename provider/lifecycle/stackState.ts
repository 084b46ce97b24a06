// The engine shows a provider one resource at a time. To say which other resource holds an object, the provider asks
// the Pulumi CLI for the stack's state. It does so only to word an error, and the secrets stay encrypted.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as z from "zod";
import type { Identity } from "../cluster/identity";
import { parseUrn, type Urn } from "../util/urn";

const TIMEOUT_MS = 15_000;
const MAX_STATE_BYTES = 256 * 1024 * 1024;

const exportSchema = z.object({
  deployment: z.object({
    resources: z.array(
      z.object({
        urn: z.string(),
        id: z.string().optional(),
        external: z.boolean().optional(),
        outputs: z.object({ __cluster: z.custom<Identity>().optional() }).optional(),
      }),
    ),
  }),
});

export interface StoredResource extends Urn {
  id?: string;
  cluster?: Identity;
}

async function exportResources(stack: string): Promise<StoredResource[]> {
  const args = ["stack", "export", `--stack=${stack}`, "--non-interactive"];
  const env = { ...process.env, PULUMI_SKIP_UPDATE_CHECK: "true" };
  const { stdout } = await promisify(execFile)("pulumi", args, {
    env,
    timeout: TIMEOUT_MS,
    maxBuffer: MAX_STATE_BYTES,
  });
  const { resources } = exportSchema.parse(JSON.parse(stdout)).deployment;
  return resources
    .filter(({ external }) => !external)
    .map(({ urn, id, outputs }) => ({ ...parseUrn(urn), id, cluster: outputs?.__cluster }));
}

export class StackState {
  private loaded?: Promise<StoredResource[] | undefined>;

  /** The resources that the stack manages. Resolves to `undefined` if the CLI cannot tell. */
  resources(stack: string): Promise<StoredResource[] | undefined> {
    return (this.loaded ??= exportResources(stack).catch(() => undefined));
  }
}
