import { join } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import type { Stack } from "@pulumi/pulumi/automation";
import { installPluginInto } from "../../cli/installPlugin";
import { pluginType } from "../../provider/hosts/pulumi/urn";
import { VERSION } from "../../provider/util/version";
import { ClusterAdmin } from "../../sdk";
import { bundle } from "../bundle";
import { configFor, scratchStack } from "../scratchStack";
import { doNothing, FloorResource, requestsOnly } from "./floor";
import { startRemoteSimulator } from "./remoteSimulator";
import { median, seconds } from "./measure";
import { scratchWorkspace } from "./underTerraform";
import { type AdminArgs, admins, type Operation, TERRAFORM_CLIS } from "./workload";

const OPERATIONS: Record<Operation, (stack: Stack) => Promise<unknown>> = {
  up: (stack) => stack.up(),
  preview: (stack) => stack.preview({ expectNoChanges: true }),
  "drift check": (stack) => stack.preview({ refresh: true, expectNoChanges: true }),
  destroy: (stack) => stack.destroy(),
};

/** Registers a plugin's resource as a generated SDK does. */
class PluginResource extends pulumi.CustomResource {
  constructor(args: AdminArgs) {
    const props = { ...args, password: pulumi.secret(args.password) };
    super(pluginType("ClusterAdmin"), args.username, props, {
      version: VERSION,
      additionalSecretOutputs: ["password"],
    });
  }
}

export const CONTENDERS = {
  dynamic: (args: AdminArgs) => new ClusterAdmin(args.username, args),
  dynamicFloor: (args: AdminArgs) => new FloorResource(doNothing, args),
  dynamicLimit: (args: AdminArgs) => new FloorResource(requestsOnly, args),
  plugin: (args: AdminArgs) => new PluginResource(args),
  pluginFloor: (args: AdminArgs) => new PluginResource(args),
  pluginLimit: (args: AdminArgs) => new PluginResource(args),
};

export interface Comparison {
  size: number;
  operation: string;
  /** The median seconds of each contender. */
  times: Record<keyof typeof CONTENDERS | (typeof TERRAFORM_CLIS)[number], number>;
  /** The requests that each of Pulumi's hosts and each limit made. */
  requests: number;
}

/** Puts the plugin of the floor and the limit in the place of the real one, so that both start in the same way. */
async function installFloorPlugin(folder: string): Promise<void> {
  await bundle("tools/bench/floorPlugin.ts", join(installPluginInto(join(folder, "home")), "plugin.cjs"));
}

/** Times each operation for Pulumi's hosts, their floors and their limits, and for Terraform's CLIs. They take turns to go first. */
export async function compareWithFloors(size: number, rounds: number): Promise<Comparison[]> {
  const underPulumi = await Promise.all(
    Object.entries(CONTENDERS).map(async ([name, declare]) => {
      const scratch = await scratchStack("bench", () => {
        for (const args of admins(size)) declare(args);
      });
      if (name === "pluginFloor" || name === "pluginLimit") await installFloorPlugin(scratch.folder);
      const simulator = await startRemoteSimulator();
      scratch.writeConfig(configFor(simulator));
      // Extra roots would slow the start of every Node process, and the simulator's certificate is pinned.
      scratch.stack.workspace.envVars.NODE_EXTRA_CA_CERTS = "";
      if (name.endsWith("Limit")) {
        const { endpoint, caCertificate, username, password } = simulator;
        const env = {
          BENCH_ENDPOINT: endpoint,
          BENCH_CA: caCertificate,
          BENCH_USERNAME: username,
          BENCH_PASSWORD: password,
        };
        Object.assign(scratch.stack.workspace.envVars, env);
      }
      return {
        name,
        simulator,
        remove: scratch.remove,
        run: (operation: Operation) => OPERATIONS[operation](scratch.stack),
      };
    }),
  );
  const underTerraform = await Promise.all(
    TERRAFORM_CLIS.map(async (name) => {
      const simulator = await startRemoteSimulator();
      return { name, simulator, ...(await scratchWorkspace(name, size, simulator)) };
    }),
  );
  const contenders = [...underPulumi, ...underTerraform];
  const samples: { name: string; operation: string; time: number; requests: number }[] = [];
  try {
    for (let round = 1; round <= rounds; round++) {
      for (const operation of Object.keys(OPERATIONS) as Operation[]) {
        for (const { name, run, simulator } of round % 2 ? contenders : contenders.toReversed()) {
          const time = await seconds(() => run(operation));
          samples.push({ name, operation, time, requests: await simulator.takeCount() });
          console.error(`${size} admins, round ${round} of ${rounds}: ${operation}, ${name}, ${time.toFixed(2)} s`);
        }
      }
    }
  } finally {
    for (const { remove, simulator } of contenders) {
      remove();
      await simulator.stop();
    }
  }
  return Object.keys(OPERATIONS).map((operation) => {
    const ofOperation = samples.filter((sample) => sample.operation === operation);
    const times = contenders.map(({ name }) => [
      name,
      median(ofOperation.filter((sample) => sample.name === name).map(({ time }) => time)),
    ]);
    const counts = new Set(
      ofOperation.filter(({ name }) => name in CONTENDERS && !name.endsWith("Floor")).map((sample) => sample.requests),
    );
    const [requests = 0] = counts;
    if (counts.size > 1)
      throw new Error(
        `The hosts and their limits differ in their requests for ${operation}: ${[...counts].join(", ")}.`,
      );
    return { size, operation, times: Object.fromEntries(times) as Comparison["times"], requests };
  });
}
