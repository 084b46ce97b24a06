import type { Sources, Target } from "../../cluster/settings/sources";
import { type Call, Operation, type OperationOptions } from "../../lifecycle/call";
import { digestName } from "../../lifecycle/claims";
import type { FoundDrift } from "../../lifecycle/drift";
import { type Log, Reporter } from "../../lifecycle/messages";
import type { Location } from "../../lifecycle/ownership";
import type { Stored } from "../../lifecycle/stored";
import type { ResourceType } from "../../schema/definition";
import { hasUnknown, pick, type Props, stringsIn } from "../../util/json";
import { parsePath } from "../../util/paths";
import { quote } from "../../util/quote";
import { isAlwaysSecret, keyOf } from "./codec";
import { POLICY } from "./policy";
import { learnSecretNames } from "./secretNames";
import { type ExportStack, StackState } from "./stackState";
import { stepKeyOf } from "./urn";

/** What the engine, or the SDK, has said about the resource in one call. */
export interface Request {
  /** The resource's name. It is unique among the stack's resources of this kind. */
  name: string;
  /** The resource's Pulumi type. */
  type: string;
  /** The stack's name, with its organisation and project, as far as the host knows them. */
  stack?: string;
  log: Log;
  /** Whether this is, or may be, a preview. A check or a diff must then make no request. */
  preview: boolean;
  /** The value of the `import` option. */
  importId?: string;
  /** Whether the engine has imported the resource earlier in this run. */
  wasJustImported?: boolean;
  /** Whether a refresh is for a `get`, which manages nothing. */
  isReadOnly?: boolean;
  ignoreChanges: string[];
  /** The inputs that the program has marked as secret, wholly or in part. */
  secretInputs: string[];
  /** The outputs that are secret in state. It is absent if the state does not say. */
  secretOutputs?: string[];
}

/** A replacement whose only reason is a guess that the resource's new settings lead to another cluster. */
export interface PlannedMove {
  /** The call of the diff, which has the resource's options and the secrets of its state. */
  call: PulumiCall;
  engineId: string;
  stored: Stored;
  news: Props;
}

export interface PulumiOptions extends OperationOptions {
  exportStack?: ExportStack;
  /** Tells when the engine's command has started. */
  findStart?: () => number | undefined;
}

/** One Pulumi operation, with what one call of the engine leaves for a later one. */
export class PulumiOperation extends Operation {
  readonly stackState: StackState;
  readonly now: () => number;
  /** By instance, what a refresh found. It waits for the next diff, which alone knows what the program ignores. */
  readonly foundDrift = new Map<string | undefined, FoundDrift>();
  /** By the key of each call. */
  readonly plannedMoves = new Map<string, PlannedMove>();
  /** By address and login, the targets that the program gives in this run. */
  private readonly declaredTargets = new Map<string, Props>();
  private readonly closingMessages: (() => void)[] = [];

  constructor(sources: Sources, log: Log, options: PulumiOptions = {}) {
    super(POLICY, sources, log, options);
    this.stackState = new StackState(options.exportStack);
    let now: number | undefined;
    this.now = () => (now ??= options.findStart?.() ?? this.startedAt);
  }

  /** Which cluster a resource is on, as far as the settings tell without a request. */
  expectedLocation(target: Target): Location {
    const { address } = this.clusters.settings.expectedIdentity(target);
    if (address !== undefined || target.connection != null || hasUnknown(target.cluster)) return { address };
    return { clusterName: target.cluster ?? null };
  }

  noteDeclared(target: Props): void {
    const key = this.loginKey(target);
    if (key !== undefined && !hasUnknown(target)) this.declaredTargets.set(key, target);
  }

  /** A resource that has left the program gets no new `connection`, so it takes that of one that has the same login. */
  presentTarget(stored: Props): Props {
    const key = stored.connection == null ? undefined : this.loginKey(stored);
    return (key === undefined ? undefined : this.declaredTargets.get(key)) ?? stored;
  }

  private loginKey(target: Target): string | undefined {
    const [{ address }, login] = [
      this.clusters.settings.expectedIdentity(target),
      this.clusters.settings.expectedLogin(target),
    ];
    return address === undefined || login === undefined ? undefined : JSON.stringify([address, login]);
  }

  override atEnd(say: () => void): void {
    this.closingMessages.push(say);
  }

  /** For the last moment at which the engine still shows the host's messages. */
  end(): void {
    for (const say of this.closingMessages.splice(0)) say();
  }
}

export interface PulumiCall extends Call {
  operation: PulumiOperation;
  request: Request;
}

/** What the program or the state has marked. */
export const markedNames = ({ secretInputs, secretOutputs = [] }: Request): string[] => [
  ...secretInputs,
  ...secretOutputs,
];

/** The texts to strike from messages. No message has a password in it, so those need not be among them. */
function secretTexts(definition: ResourceType, request: Request, values: Props[]): string[] {
  const all = markedNames(request);
  const marked = all.filter((name) => definition.fields.includes(name) && !isAlwaysSecret(definition, name));
  const keys = [...definition.meta].flatMap(([name, { derivedFrom = name }]) =>
    marked.includes(derivedFrom) ? keyOf(definition, name) : [],
  );
  if (all.includes("cluster")) keys.push("cluster");
  return values.flatMap((props) => stringsIn(pick(props, keys)));
}

/** `values` are the inputs and outputs in the call. Their secrets are struck from every message. */
export function openCall(
  definition: ResourceType,
  operation: PulumiOperation,
  request: Request,
  values: Props[],
): PulumiCall {
  const { name, log, stack } = request;
  const label = `${definition.kind} ${quote(name)}`;
  const marked = markedNames(request);
  learnSecretNames(operation.messages.secretNames, definition.kind, marked, values);
  return {
    definition,
    operation,
    request,
    key: label,
    stepKey: stepKeyOf(request.type, name),
    name,
    now: operation.now,
    report: new Reporter(operation.messages, log, label, secretTexts(definition, request, values)),
    ignored: request.ignoreChanges.map(parsePath),
    isSecret: (field) => marked.includes(field),
    otherResources: operation.stackState.otherResources(stack, operation.clusters.sources.provider),
    declares(object, target) {
      const wanted = digestName(object.kind, object.name);
      const claims = operation.ownership.claimsOnSimilarNames(wanted, operation.expectedLocation(target));
      return claims.some((claim) => claim.name.label === wanted.label);
    },
  };
}
