import { check, type CheckResult } from "../lifecycle/check";
import { ElementError } from "../client/errors";
import type { Definition } from "../lifecycle/definition";
import { diff, type DiffResult } from "../lifecycle/diff";
import type { InputEnvelope, OutputEnvelope } from "../lifecycle/state";
import { Lifecycle, PartialFailure, type ReadResult, type Written } from "../lifecycle/apply";
import { Resource } from "../lifecycle/resource";
import { clusterAdmin } from "../resources/clusterAdmin";
import { clusterAdminAllowlist } from "../resources/clusterAdminAllowlist";
import { ldapAuthentication } from "../resources/ldapAuthentication";
import { loginBanner } from "../resources/loginBanner";
import type { Run } from "../lifecycle/operation";
import type { Props } from "../util/json";

/** The calls of `pulumi.dynamic.ResourceProvider`, for one kind of resource. */
export interface Provider {
  check(olds: InputEnvelope, news: InputEnvelope): Promise<CheckResult>;
  diff(id: string, olds: OutputEnvelope, news: InputEnvelope): Promise<DiffResult>;
  create(inputs: InputEnvelope): Promise<Written>;
  read(id: string, props: OutputEnvelope | InputEnvelope): Promise<ReadResult>;
  update(id: string, olds: OutputEnvelope, news: InputEnvelope): Promise<Written>;
  delete(id: string, props: OutputEnvelope): Promise<void>;
}

/**
 * Shapes an expected failure for Pulumi's host. The engine prints the message; for most calls the host also prints
 * `${error}: ${error.stack}`, which is made into a short line here in place of the same message and a trace.
 */
function forHost(error: ElementError, label: string, call: string, first: string): Error {
  const message = first === label ? error.message : `Failed for the same reason as ${first}.`;
  const partial = error instanceof PartialFailure && {
    id: error.written.id,
    properties: error.written.outs,
    reasons: [error.message],
  };
  return Object.assign(new Error(message), partial, { toString: () => label, stack: `${call} failed` });
}

function bind<Inputs extends Props, State extends Inputs>(definition: Definition<Inputs, State>, run: Run): Provider {
  async function handle<T>(
    call: string,
    props: InputEnvelope,
    work: (resource: Resource<Inputs, State>) => T | Promise<T>,
  ): Promise<T> {
    const resource = new Resource(definition, run, props);
    try {
      return await work(resource);
    } catch (error) {
      if (!(error instanceof ElementError)) throw error;
      throw forHost(error, resource.label, call, run.firstToFail(error.message, resource.label));
    }
  }

  const online = <T>(
    call: string,
    props: InputEnvelope,
    olds: OutputEnvelope | undefined,
    work: (lifecycle: Lifecycle<Inputs, State>) => Promise<T>,
  ): Promise<T> =>
    handle(call, props, async (resource) => work(new Lifecycle(resource, await run.cluster(props), olds)));

  return {
    check: (olds, news) => handle("check", news, (resource) => check(resource, olds)),
    diff: (_id, olds, news) => handle("diff", news, (resource) => diff(resource, olds)),
    create: (inputs) => online("create", inputs, undefined, (lifecycle) => lifecycle.create()),
    read: (id, props) =>
      props.__cluster === undefined
        ? online("read", props, undefined, (lifecycle) => lifecycle.get(id))
        : online("refresh", props, props as OutputEnvelope, (lifecycle) => lifecycle.read(id)),
    update: (id, olds, news) => online("update", news, olds, (lifecycle) => lifecycle.update(id)),
    delete: (id, props) => online("delete", props, props, (lifecycle) => lifecycle.delete(id)),
  };
}

/** The providers of one run, by kind. */
export function createProviders(run: Run): Record<string, Provider> {
  return {
    [clusterAdmin.kind]: bind(clusterAdmin, run),
    [clusterAdminAllowlist.kind]: bind(clusterAdminAllowlist, run),
    [ldapAuthentication.kind]: bind(ldapAuthentication, run),
    [loginBanner.kind]: bind(loginBanner, run),
  };
}
