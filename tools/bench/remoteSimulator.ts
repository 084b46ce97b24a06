import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { startSimulator } from "../../simulator";
import type { Login } from "../scratchStack";
import { LATENCY_MS } from "./workload";

export interface RemoteSimulator extends Login {
  caCertificate: string;
  /** The number of requests since the last call. */
  takeCount(): Promise<number>;
  stop(): Promise<unknown>;
}

/** A simulator on a thread of its own, so that its replies do not wait for the inline program, as a cluster's do not. */
export async function startRemoteSimulator(): Promise<RemoteSimulator> {
  const worker = new Worker(__filename);
  const next = async <T>(): Promise<T> => (await once(worker, "message"))[0] as T;
  return {
    ...(await next<Login & { caCertificate: string }>()),
    takeCount() {
      worker.postMessage(null);
      return next<number>();
    },
    stop: () => worker.terminate(),
  };
}

if (!isMainThread) {
  void startSimulator({ latencyMs: LATENCY_MS }).then(
    ({ endpoint, username, password, fingerprint, caCertificate, requests }) => {
      parentPort?.on("message", () => parentPort?.postMessage(requests.splice(0).length));
      parentPort?.postMessage({ endpoint, username, password, fingerprint, caCertificate });
    },
  );
}
