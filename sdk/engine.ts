// What Pulumi's runtime knows of the engine, and does not export.
import { runtime } from "@pulumi/pulumi";
import * as runtimeState from "@pulumi/pulumi/runtime/state";

interface Store {
  callbacks?: object;
  supportsTransforms?: boolean;
  settings: { options: { engineAddr?: string } };
}

/** The state of the program that is running. The Automation API has one for each of its programs. */
export const { getStore } = runtimeState as unknown as { getStore: () => Store };

/** The address of the engine that runs this program. There is none under mocks. */
export function engineAddress(): string | undefined {
  const { engineAddr } = getStore().settings.options;
  return engineAddr === "" ? undefined : engineAddr;
}

export const { isConfigSecret } = runtime as unknown as { isConfigSecret: (key: string) => boolean };
