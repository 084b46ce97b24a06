import { Module } from "node:module";
import * as pulumi from "@pulumi/pulumi";
import type { Got } from "got";
import type * as Provider from "../provider/hosts/pulumi/dynamic/lookups";
import type { Lookup } from "../provider/schema/lookup";
import { escapeCommands } from "../provider/util/quote";
import type { LookupArgs, TargetArgs } from "./connection";
import { declareFailedLookup } from "./declare";

/** An account as a cluster reports it. */
export interface ClusterAdminInfo {
  /** The cluster's number for the account. */
  clusterAdminId: number;
  /** A login name, a distinguished name or a SAML `attribute=value`. */
  username: string;
  /** What the admin may do. */
  access: string[];
  /** The account's free-form JSON. */
  attributes: Record<string, unknown>;
  /** `"Cluster"`, `"Ldap"` or `"Idp"`, however the cluster spells them. */
  authMethod: string;
}

/** The arguments of {@link getClusterAdmins}. */
export interface GetClusterAdminsArgs extends LookupArgs {
  /** Whether to include hidden accounts, such as the SNMP admin. Default `false`. */
  showHidden?: boolean;
}

/** The arguments of {@link getClusterAdminsOutput}. */
export interface GetClusterAdminsOutputArgs extends TargetArgs {
  /** Whether to include hidden accounts, such as the SNMP admin. Default `false`. */
  showHidden?: pulumi.Input<boolean>;
}

/** The result of {@link getClusterAdmins}. */
export interface GetClusterAdminsResult {
  /** The accounts, in order of ID. */
  clusterAdmins: ClusterAdminInfo[];
}

/** The result of {@link getLoginBanner}. */
export interface GetLoginBannerResult {
  /** The text, which a disabled banner keeps. */
  banner: string;
  /** Whether the login page shows it. */
  enabled: boolean;
}

/**
 * got is an ES module, which jest's `require` cannot load when a user's test runs a lookup. A module object's own `require` is
 * Node's even there.
 */
const loadGot = (): Got => (new Module(__filename).require(require.resolve("got")) as { got: Got }).got;

// The key is the connection to the engine, because the Automation API runs one program after another in a process.
const pools = new WeakMap<object, Provider.ClusterPool>();

function poolOfThisRun(provider: typeof Provider): Provider.ClusterPool {
  const engine = pulumi.runtime.getMonitor() ?? {};
  const sources = provider.configSources({
    get: (name: string) => pulumi.runtime.getConfig(`element:${name}`),
    env: process.env,
    keys: Object.keys(pulumi.runtime.allConfig()),
    project: pulumi.getProject(),
  });
  const warn = (text: string): void => void pulumi.log.warn(escapeCommands(text));
  const pool = pools.get(engine) ?? new provider.ClusterPool(sources, warn, { got: loadGot() });
  pools.set(engine, pool);
  return pool;
}

async function lookUp<Args, Result>(
  pick: (provider: typeof Provider) => Lookup<Args, Result>,
  args: object,
): Promise<Result> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a program without lookups must not load zod
  const provider = require("../provider/hosts/pulumi/dynamic/lookups") as typeof Provider;
  // An inline program ends once no call is under way, even if resources are yet to be declared with the result.
  const finish = pulumi.runtime.rpcKeepAlive();
  try {
    return await provider.runLookup(pick(provider), poolOfThisRun(provider), args);
  } catch (error) {
    // Pulumi prints a RunError without its stack.
    throw error instanceof provider.ElementError ? new pulumi.RunError(escapeCommands(error.message)) : error;
  } finally {
    // The callbacks that wait for the result run first, and start their own calls.
    setImmediate(finish);
  }
}

function whenKnown<T>(args: TargetArgs, lookup: (args: LookupArgs) => Promise<T>): pulumi.Output<T> {
  return pulumi.output(args).apply((known) =>
    lookup(known).catch((error: unknown) => {
      declareFailedLookup(`${lookup.name}Output`);
      throw error;
    }),
  );
}

/** Lists a cluster's admins. It reads the cluster, in a preview too. */
export function getClusterAdmins(args: GetClusterAdminsArgs = {}): Promise<GetClusterAdminsResult> {
  return lookUp((provider) => provider.getClusterAdmins, args);
}

/** {@link getClusterAdmins} for arguments that come from other resources. It waits until they are known. */
export function getClusterAdminsOutput(args: GetClusterAdminsOutputArgs = {}): pulumi.Output<GetClusterAdminsResult> {
  return whenKnown(args, getClusterAdmins);
}

/** Reads the account that the provider logs in as. It reads the cluster, in a preview too. */
export function getCurrentClusterAdmin(args: LookupArgs = {}): Promise<ClusterAdminInfo> {
  return lookUp((provider) => provider.getCurrentClusterAdmin, args);
}

/** {@link getCurrentClusterAdmin} for arguments that come from other resources. It waits until they are known. */
export function getCurrentClusterAdminOutput(args: TargetArgs = {}): pulumi.Output<ClusterAdminInfo> {
  return whenKnown(args, getCurrentClusterAdmin);
}

/** Reads a cluster's login banner. It reads the cluster, in a preview too. */
export function getLoginBanner(args: LookupArgs = {}): Promise<GetLoginBannerResult> {
  return lookUp((provider) => provider.getLoginBanner, args);
}

/** {@link getLoginBanner} for arguments that come from other resources. It waits until they are known. */
export function getLoginBannerOutput(args: TargetArgs = {}): pulumi.Output<GetLoginBannerResult> {
  return whenKnown(args, getLoginBanner);
}
