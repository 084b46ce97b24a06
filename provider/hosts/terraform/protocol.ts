// The part of plugin protocol 6 that this provider uses. Only the numbers and the types of the fields go over the wire, so
// the names are ours, and one name has one meaning in every message.
import type { MethodDefinition } from "@grpc/grpc-js";
import { parse } from "protobufjs";

const { root } = parse(`
  syntax = "proto3";
  message Value { bytes msgpack = 1; bytes json = 2; }
  message Diagnostic { int32 severity = 1; string summary = 2; string detail = 3; Path attribute = 4; }
  message Path { repeated PathStep steps = 1; }
  message PathStep { string name = 1; }

  message Schema { int64 version = 1; Block block = 2; }
  message Block { repeated Attribute attributes = 2; string description = 4; int32 descriptionKind = 5; }
  message Attribute {
    string name = 1; bytes type = 2; string description = 3; bool required = 4; bool optional = 5; bool computed = 6;
    bool sensitive = 7; int32 descriptionKind = 8; bool writeOnly = 11;
  }
  message Capabilities { bool planDestroy = 1; bool schemaIsOptional = 2; }
  message ClientCapabilities { bool allowsWriteOnly = 2; }
  message RawState { bytes json = 1; }
  message Imported { string type = 1; Value state = 2; bytes private = 3; }

  message GetProviderSchemaRequest {}
  message GetProviderSchemaResponse {
    Schema provider = 1; map<string, Schema> resources = 2; map<string, Schema> dataSources = 3;
    repeated Diagnostic diagnostics = 4; Capabilities capabilities = 6;
  }
  message ValidateProviderConfigRequest { Value config = 1; }
  message ValidateProviderConfigResponse { repeated Diagnostic diagnostics = 2; }
  message ValidateResourceConfigRequest { string type = 1; Value config = 2; ClientCapabilities client = 3; }
  message ValidateResourceConfigResponse { repeated Diagnostic diagnostics = 1; }
  message ValidateDataResourceConfigRequest {}
  message ValidateDataResourceConfigResponse {}
  message UpgradeResourceStateRequest { RawState rawState = 3; }
  message UpgradeResourceStateResponse { Value state = 1; }
  message ConfigureProviderRequest { Value config = 2; }
  message ConfigureProviderResponse { repeated Diagnostic diagnostics = 1; }
  message ReadResourceRequest { string type = 1; Value prior = 2; bytes private = 3; }
  message ReadResourceResponse { Value state = 1; repeated Diagnostic diagnostics = 2; bytes private = 3; }
  message PlanResourceChangeRequest { string type = 1; Value prior = 2; Value config = 4; bytes private = 5; }
  message PlanResourceChangeResponse {
    Value state = 1; repeated Path replaces = 2; bytes private = 3; repeated Diagnostic diagnostics = 4;
  }
  message ApplyResourceChangeRequest {
    string type = 1; Value prior = 2; Value planned = 3; Value config = 4; bytes private = 5;
  }
  message ApplyResourceChangeResponse { Value state = 1; bytes private = 2; repeated Diagnostic diagnostics = 3; }
  message ImportResourceStateRequest { string type = 1; string id = 2; }
  message ImportResourceStateResponse { repeated Imported imported = 1; repeated Diagnostic diagnostics = 2; }
  message ReadDataSourceRequest { string type = 1; Value config = 2; }
  message ReadDataSourceResponse { Value state = 1; repeated Diagnostic diagnostics = 2; }
  message StopProviderRequest {}
  message StopProviderResponse {}
  message ShutdownRequest {}
  message ShutdownResponse {}
`);

export const SEVERITY = { error: 1, warning: 2 };
export const MARKDOWN = 1;

export interface Value {
  msgpack?: Uint8Array;
  json?: Uint8Array;
}

export interface Path {
  steps: { name: string }[];
}

export const pathTo = (name: string): Path => ({ steps: [{ name }] });

export interface Diagnostic {
  severity: number;
  summary: string;
  detail?: string;
  attribute?: Path;
}

/** The members of all requests. Each request has those that its message declares. */
export interface Request {
  type: string;
  id?: string;
  config?: Value;
  prior?: Value;
  planned?: Value;
  private?: Uint8Array;
  rawState?: Value;
  client?: { allowsWriteOnly?: boolean };
}

/** A method reports a failure in the response's diagnostics, and never throws. */
export type Service = Record<string, (request: Request) => object | Promise<object>>;

export function describeMethod(service: string, name: string): MethodDefinition<object, object> {
  const [request, response] = [root.lookupType(`${name}Request`), root.lookupType(`${name}Response`)];
  return {
    path: `/${service}/${name}`,
    requestStream: false,
    responseStream: false,
    requestSerialize: (message) => Buffer.from(request.encode(message).finish()),
    requestDeserialize: (bytes) => request.decode(bytes),
    responseSerialize: (message) => Buffer.from(response.encode(message).finish()),
    responseDeserialize: (bytes) => response.decode(bytes),
  };
}
