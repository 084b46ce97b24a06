// One run of an engine, as both of a review's sources tell it: the engine lists the steps, and the providers give their meaning.
import type { Entry } from "./journal";
import type { Account, EngineError } from "./step";

export interface Run extends Account {
  engine: "pulumi" | "terraform";
  /** The name of Pulumi's stack. */
  stack?: string;
  /** Set for the preview with which a command such as `pulumi up` begins. */
  opensApply?: boolean;
  hasFailed: boolean;
  /** Set if the engine tells that it has refreshed one of our resources. */
  hasRead?: boolean;
  entries: Entry[];
  errors: EngineError[];
}
