import { RequestLimiter } from "../../provider/client/requestLimiter";
import type { Inspector } from "./inspector";

/** This leaves room under the usual limit of 1,024 open files. */
const MOST_CONNECTIONS = 720;

/** Does the work for each cluster, and for as many at once as the limit on open files allows. */
export function sideBySide<T>(
  inspectors: Inspector[],
  work: (inspector: Inspector) => Promise<T>,
  connectionsEach = 6,
): Promise<T[]> {
  const limiter = new RequestLimiter(MOST_CONNECTIONS / connectionsEach);
  const workAndClose = (inspector: Inspector): Promise<T> =>
    work(inspector).finally(() => {
      inspector.close();
    });
  return Promise.all(inspectors.map((inspector) => limiter.shared(() => workAndClose(inspector))));
}
