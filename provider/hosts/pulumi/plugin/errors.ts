import { Metadata, status, type StatusObject } from "@grpc/grpc-js";
import { ErrorResourceInitFailed } from "@pulumi/pulumi/proto/provider_pb";
import { Status } from "@pulumi/pulumi/proto/status_pb";
import { Any } from "google-protobuf/google/protobuf/any_pb";
import { ElementError } from "../../../client/errors";
import { escapeCommands } from "../../../util/quote";
import type { PulumiCall } from "../call";
import { UnfinishedWrite } from "../write";
import { toStruct } from "./values";

/** An expected failure of one resource, as the engine takes it. */
export class ResourceFailure extends ElementError {
  readonly metadata = new Metadata();

  constructor(error: ElementError, call: PulumiCall) {
    super(escapeCommands(call.report.describeFailure(error)));
    if (!(error instanceof UnfinishedWrite)) return;

    // With this detail the engine records the resource although the call failed.
    const { id, outputs } = error.written;
    const partial = new ErrorResourceInitFailed().setId(id).setProperties(toStruct(outputs));
    partial.setReasonsList([escapeCommands(call.report.redact(error.message))]);
    const detail = new Any();
    detail.pack(partial.serializeBinary(), "pulumirpc.ErrorResourceInitFailed");
    const details = new Status().setCode(status.UNKNOWN).setMessage(this.message).setDetailsList([detail]);
    this.metadata.add("grpc-status-details-bin", Buffer.from(details.serializeBinary()));
  }
}

export function toStatus(error: unknown): Partial<StatusObject> {
  if (error instanceof ResourceFailure)
    return { code: status.UNKNOWN, details: error.message, metadata: error.metadata };
  if (error instanceof ElementError) return { code: status.UNKNOWN, details: escapeCommands(error.message) };
  return { code: status.INTERNAL, details: error instanceof Error ? (error.stack ?? error.message) : String(error) };
}
