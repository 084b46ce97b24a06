import type * as pulumi from "@pulumi/pulumi";
import type { Connection } from "./generated/connection";

/** A {@link Connection} whose settings may come from other resources. */
export type ConnectionArgs = { [Setting in keyof Connection]: pulumi.Input<Connection[Setting]> };

/** Picks the cluster of a resource. With neither member, it is the one that `element:endpoint` names. */
export interface TargetArgs {
  /** A name under the config key `element:clusters`. */
  cluster?: pulumi.Input<string>;
  /** The settings themselves. They are kept secret. */
  connection?: pulumi.Input<ConnectionArgs>;
}

/** Picks the cluster of a lookup. With neither member, it is the one that `element:endpoint` names. */
export interface LookupArgs {
  /** A name under the config key `element:clusters`. */
  cluster?: string;
  /** The settings themselves. */
  connection?: Connection;
}
