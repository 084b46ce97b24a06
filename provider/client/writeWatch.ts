// Tells a piece of work whether any of its writes may have reached the cluster, however deep inside it they are sent.
import { AsyncLocalStorage } from "node:async_hooks";
import { AuthenticationError, CertificateError, ConnectionRefusedError, isRefusal } from "./errors";
import type { Method } from "./methods";

/** To end an account's sessions changes nothing that a plan lists. */
const NO_WRITE = /^(Get|List|Test|DeleteAuthSessions)/;

const watches = new AsyncLocalStorage<WriteWatch>();

export class WriteWatch {
  /** Set once the cluster has accepted a write, or has left it open whether it did. */
  mayHaveWritten = false;

  run<T>(work: () => Promise<T>): Promise<T> {
    return watches.run(this, work);
  }
}

const hadNoEffect = (error: unknown): boolean =>
  isRefusal(error) ||
  [AuthenticationError, CertificateError, ConnectionRefusedError].some((kind) => error instanceof kind);

/** Makes one request, and tells the watch around it if that was a write. */
export async function watched<T>(method: Method, request: () => Promise<T>): Promise<T> {
  const watch = NO_WRITE.test(method) ? undefined : watches.getStore();
  if (!watch) return request();
  try {
    const result = await request();
    watch.mayHaveWritten = true;
    return result;
  } catch (error) {
    watch.mayHaveWritten ||= !hadNoEffect(error);
    throw error;
  }
}
