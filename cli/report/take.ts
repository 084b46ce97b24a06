import { ElementError } from "../../provider/client/errors";
import { RequestLimiter } from "../../provider/client/requestLimiter";
import { sendWithNode } from "../../provider/client/senders";
import type { Connector } from "../clusters/connector";
import { sideBySide } from "../clusters/sideBySide";
import { findingsIn } from "./findings";
import { type ClusterReport, type Report, REPORT_VERSION } from "./model";
import { readCluster, unreadCluster } from "./readCluster";
import { withoutDuplicates } from "./twins";

/** How many clusters may be sending their logs at once. That bounds the memory. */
const MAX_READING = 100;

/** Reads all clusters side by side. `onRead` is told how many are done. */
export async function takeReport(connectors: Connector[], onRead: (count: number) => void): Promise<Report> {
  const takenAt = new Date().toISOString();
  const reading = new RequestLimiter(MAX_READING);
  let count = 0;

  async function read(connector: Connector): Promise<ClusterReport> {
    const place = { name: connector.name, endpoint: connector.endpoint.address };
    try {
      // A cluster joins the queue only once it has answered, so one that is down keeps no other waiting.
      const cluster = await connector.cluster({ send: sendWithNode });
      return { ...place, ...(await reading.shared(() => readCluster(cluster))) };
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      return { ...place, ...unreadCluster(error.message) };
    } finally {
      onRead(++count);
    }
  }

  const clusters = withoutDuplicates(await sideBySide(connectors, read, 1));
  const unreadClusters = clusters.filter(({ error }) => error !== undefined).map(({ name }) => name);
  return { version: REPORT_VERSION, takenAt, unreadClusters, findings: findingsIn(clusters), clusters };
}
