// The entry that the stub in every stack's state loads. It imports nothing at the top, so that it still loads when a
// dependency is missing: a stored stub may have no protection of its own against that.
import type * as Entry from "./hosts/pulumi/dynamic/entry";

const CALLS = ["check", "diff", "create", "read", "update", "delete"];

/**
 * For the stub alone: gives it the calls of `pulumi.dynamic.ResourceProvider` for one kind of resource. Every stack's
 * state holds a stub, so this signature is a stored format. It must stay synchronous, because the host does not make
 * other calls wait for `configure`.
 */
export function attach(stub: object, kind: string, request: { config: { get(key: string): unknown } }): void {
  try {
    // The build bundles the entry with its dependencies, because one file loads several times faster.
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- see the top of the file
    const entry = require("./hosts/pulumi/dynamic/entry.bundle") as typeof Entry;
    Object.assign(stub, entry.providerFor(kind, request.config));
  } catch (error) {
    // The host takes a call that is missing for one that succeeds, so every call must be there, and must fail.
    const reason = String(error instanceof Error ? error.message : error).split("\n")[0] ?? "";
    const failure = Object.assign(new Error(`Cannot load pulumi-netapp-element, so nothing was done: ${reason}`), {
      stack: "",
    });
    Object.assign(stub, Object.fromEntries(CALLS.map((call) => [call, () => Promise.reject(failure)])));
  }
}
