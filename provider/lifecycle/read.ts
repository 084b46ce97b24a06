import { ElementError } from "../client/errors";
import { digest } from "../util/digest";
import { pick, type Props, withoutUndefined } from "../util/json";
import { quote } from "../util/quote";
import { compareWithState, guardNewResource } from "./clusterCheck";
import { CallContext } from "./context";
import { findDrift, type FoundDrift, recordDrift } from "./drift";
import { mustStayInState } from "./remake";
import type { Marked, Resource } from "../hosts/pulumi/call";
import { TARGET } from "../cluster/settings/sources";
import { type Outputs, ownOutputs } from "../hosts/pulumi/codec";

export interface ReadResult {
  id: string;
  outputs: Marked;
  /** The inputs that would declare the object as it is. */
  inputs: Marked;
}

function toResult(resource: Resource, id: string, outputs: Props, moreSecrets: string[] = []): ReadResult {
  const { fields, request } = resource;
  const secrets = [...request.secretInputs, ...(request.secretOutputs ?? []), ...moreSecrets];
  // The engine displays a difference between inputs, so the findings must stand among them. A check sees only inputs too.
  const findings = resource.findingsIn(outputs);
  return {
    id,
    outputs: resource.mark(withoutUndefined(outputs), secrets),
    inputs: resource.mark(pick(outputs, [...fields, ...TARGET, ...findings, "__drift"]), secrets),
  };
}

export interface Refreshed {
  /** Absent if the engine is to forget the resource. No diff follows then, so the host warns of the drift itself. */
  result?: ReadResult;
  drift?: FoundDrift;
}

/** Reads a resource that is in state. */
export async function refresh(resource: Resource, id: string, state: Outputs): Promise<Refreshed> {
  const { definition, operation, request } = resource;
  const context = await CallContext.open(resource, state);
  const { cluster } = context;
  if (compareWithState(resource, state, state, cluster) === "other") {
    const text = `${cluster.address} is not the cluster that this stack's resources were made on, so they count as gone. They stay as they are on the old cluster, and \`pulumi up\` makes them on this one.`;
    operation.messages.logOnce(request.log, "warning", text);
    return {};
  }

  const before = { id: state.__id ?? id, state: ownOutputs(state) };
  const live = await definition.read(context, before);
  const found = request.isReadOnly ? undefined : await findDrift(resource, cluster, state, live?.state);
  if (!live && (request.isReadOnly || !mustStayInState(resource, state))) return { drift: found };
  if (found) operation.foundDrift.set(state.__instance ?? "", found);
  const kept = live ?? { ...before, state: { ...before.state, deleted: true } };
  const result = toResult(resource, kept.id, {
    ...kept.state,
    ...pick(state, [...TARGET, "__instance", "__imported"]),
    __drift: request.isReadOnly ? undefined : recordDrift(resource, state, live?.state, found),
    // The engine takes any new output of a `get` for a change.
    __seenAt: request.isReadOnly ? state.__seenAt : operation.startedAt,
    __cluster: { ...state.__cluster, ...cluster.identity },
  });
  return { result, drift: found };
}

/** Reads an object that is not in state, for an import or a `get`. */
export async function find(resource: Resource, id: string, target: Props): Promise<ReadResult> {
  const { definition } = resource;
  if (!definition.find) throw new ElementError(`A ${definition.kind} has nothing to adopt or to read by an ID.`);
  const context = await CallContext.open(resource, target);
  await guardNewResource(resource, target, context.cluster);
  const found = await context.noteFailureOf(async () => {
    const result = (await definition.find?.(context, id)) ?? "there is nothing to adopt.";
    if (typeof result !== "string") return result;
    throw new ElementError(`Cannot read ${quote(id)} from ${context.cluster.address}: ${result}`);
  });
  const outputs = {
    ...found.state,
    ...pick(target, TARGET),
    __cluster: context.cluster.identity,
    // The length of this instance is a stored format: it tells an imported resource from one that was created.
    __instance: digest(resource.label),
    __imported: true,
    __seenAt: resource.operation.startedAt,
  };
  // The engine shows and stores what an import reads before the program can mark any of it as secret.
  const stored = resource.request.stack === undefined ? [] : await context.storedOfKind(definition.kind);
  const secrets = stored?.filter((each) => each.id === found.id).flatMap(({ secretOutputs }) => secretOutputs);
  return toResult(resource, found.id, outputs, secrets);
}
