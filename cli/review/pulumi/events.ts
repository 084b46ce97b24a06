// The members of Pulumi's documented events that a review reads.
import type { Props } from "../../../provider/util/json";

/** A resource before or after a step. The engine has masked each secret among its values. */
export interface ResourceState {
  id?: string;
  provider?: string;
  external?: boolean;
  protect?: boolean;
  retainOnDelete?: boolean;
  inputs?: Props | null;
  outputs?: Props | null;
}

export interface StepMetadata {
  op: string;
  urn: string;
  type: string;
  old?: ResourceState | null;
  new?: ResourceState | null;
}

export interface EngineEvent {
  /** The review adds this time. */
  receivedAt?: number;
  preludeEvent?: { config?: Partial<Record<string, string>> | null };
  resourcePreEvent?: { metadata: StepMetadata; planning?: boolean };
  resOutputsEvent?: { metadata: StepMetadata };
  resOpFailedEvent?: { metadata: StepMetadata };
  diagnosticEvent?: { urn?: string; message: string; severity: string };
  summaryEvent?: { result?: string };
  /** The engine ends each run with this event, whatever the outcome. */
  cancelEvent?: object;
}
