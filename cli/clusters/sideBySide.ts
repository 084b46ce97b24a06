import { RequestLimiter } from "../../provider/client/requestLimiter";
import type { Connector } from "./connector";

/** This leaves room under the usual limit of 1,024 open files. */
const MAX_CONNECTIONS = 720;

/** Does the work for each cluster, and for as many at once as the limit on open files allows. */
export function sideBySide<T>(
  connectors: Connector[],
  work: (connector: Connector) => Promise<T>,
  connectionsEach = 6,
): Promise<T[]> {
  const limiter = new RequestLimiter(MAX_CONNECTIONS / connectionsEach);
  const workAndClose = (connector: Connector): Promise<T> =>
    work(connector).finally(() => {
      connector.close();
    });
  return Promise.all(connectors.map((connector) => limiter.shared(() => workAndClose(connector))));
}
