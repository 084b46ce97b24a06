import { createProviders, type Provider } from "./dynamic/provider";
import { Run } from "./lifecycle/operation";

let providers: Record<string, Provider> | undefined;

/**
 * For the stub alone: gives it the calls of `pulumi.dynamic.ResourceProvider` for one kind of resource. Every stack's
 * state holds a stub, so this signature is a stored format. It must stay synchronous, because the host does not make
 * other calls wait for `configure`.
 */
export function attach(stub: object, kind: string, request: { config: { get(key: string): unknown } }): void {
  const get = (name: string): unknown => request.config.get(`element:${name}`);
  providers ??= createProviders(
    new Run({ kind: "config", get, env: process.env }, (line) => process.stderr.write(`${line}\n`)),
  );
  // The host takes a missing call for one that succeeds, so each must fail when the state is from a newer version.
  const refuse = (): Promise<never> =>
    Promise.reject(new Error(`This version of pulumi-netapp-element has no ${kind}. Install a newer one.`));
  const unknown = { check: refuse, diff: refuse, create: refuse, read: refuse, update: refuse, delete: refuse };
  Object.assign(stub, providers[kind] ?? unknown);
}
