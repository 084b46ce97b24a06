// The one place that knows what earlier releases have stored. Each host's codec passes what it reads through `upgrade`.
import { ElementError } from "../client/errors";
import type { Stored } from "../lifecycle/stored";
import { omit, type Props } from "../util/json";

/** The version of the stored form. Releases 0.1.0 to 0.4.0 stored none. */
export const STATE_VERSION = 1;

/** The parts of a stored resource that have changed between versions. `state` has its inputs, outputs and private data. */
export interface Saved extends Pick<Stored, "instance" | "wasImported" | "drift"> {
  state: Props;
}

/** Pulumi's plugin gave an imported resource an instance of this length. Other instances had 12 or 36 characters. */
const IMPORTED_INSTANCE_LENGTH = 16;

/** Brings what a host has stored for a resource of this kind up to date. Any part may be missing, because it is secret. */
export function upgrade(kind: string, version: unknown, saved: Saved): Saved {
  if (version === STATE_VERSION) return saved;
  if (version !== undefined) {
    throw new ElementError(
      `The state of this ${kind} has the version ${JSON.stringify(version)}, and this release knows only version ${STATE_VERSION}. Upgrade pulumi-netapp-element to the release that has written the state, or to a later one.`,
    );
  }
  const { state, instance, wasImported, drift } = saved;
  return {
    instance,
    wasImported: instance?.length === IMPORTED_INSTANCE_LENGTH ? true : wasImported,
    state: upgradeValues(kind, state),
    drift,
  };
}

function upgradeValues(kind: string, state: Props): Props {
  return omit(state, ["imported"]);
}

/**
 * The stub that 0.1.0 stored for a dynamic resource reports a delete as done if the package does not load. The engine keeps
 * the stub, so `upgrade` cannot replace it, and the resource needs an update.
 */
export const isUnsafeStub = (source: string | undefined): boolean => source?.includes("Cannot load") === false;
