import { randomUUID } from "node:crypto";
import { ElementError } from "../../client/errors";
import { type Call, type EnginePolicy, Operation } from "../../lifecycle/call";
import { type Log, Reporter } from "../../lifecycle/messages";
import type { Stored } from "../../lifecycle/stored";
import { RESOURCES } from "../../resources";
import { objectNameOf, type ResourceType } from "../../schema/definition";
import type { Failure } from "../../schema/validate";
import { digest } from "../../util/digest";
import { hasUnknown, type Props, stringsIn } from "../../util/json";
import { journalOfProcess, RUN_VARIABLE } from "../journalFile";
import { inputsIn, type Notes, readNotes, secretsIn } from "./codec";
import type { Diagnostics } from "./diagnostics";
import { type Cli, Guard, sharedClaims } from "./guard";
import { typeName } from "./names";
import type { Request } from "./protocol";
import { sourcesOf } from "./settings";
import { stepKeyOf } from "./stepKey";
import { type Row, unpack } from "./values";

/** The policy has no `checkDelete`, because the guard has already failed any plan that deletes a declared object. */
const POLICY: EnginePolicy = { seesOnlyChanges: true };

/** What one process of the provider remembers. It serves one provider block, for one plan, one apply or one file of tests. */
export class TerraformOperation extends Operation {
  readonly guard: Guard;
  /** Set in a plan if a setting of the provider depends on a resource that has not been applied yet. */
  readonly hasUnknownSettings: boolean;
  /** By the digest of its name, each object that the delete of a replacement has left for the create to finish. */
  readonly handedOver = new Map<string, Stored>();
  /** The blocks that the CLI has had validated, each as it is written. */
  readonly validated = new Map<string, Row>();

  /** `log` takes the warnings that concern no one resource. */
  constructor(
    readonly cli: Cli | undefined,
    settings: Props,
    log: Log,
    signal?: AbortSignal,
  ) {
    super(POLICY, sourcesOf(settings, process.env), log, {
      signal,
      // After Ctrl-C the CLI waits for the calls that are under way, and saves their results.
      finishesRequests: true,
      claimExchange: cli && sharedClaims(cli, "apply", log),
      journal: journalOfProcess(process.env[RUN_VARIABLE], () => ({ engine: "terraform", cliPid: cli?.pid })),
    });
    this.hasUnknownSettings = hasUnknown(settings);
    this.guard = new Guard(cli, this.clusters, this.hasUnknownSettings, log);
  }
}

export interface TerraformCall extends Call {
  operation: TerraformOperation;
  diagnostics: Diagnostics;
  /** The row in state. A new resource has none. */
  prior?: Row;
  /** The resource's block. It is empty in a refresh, an import and a delete. */
  config: Row;
  /** The block's write-only values, by the names of their fields. */
  secrets: Props;
  notes: Notes;
}

/** A provider is told no address, so a message names the object. The CLI adds the address. */
function labelOf(definition: ResourceType, row: Row | undefined): string {
  const label = row && objectNameOf(definition, inputsIn(definition, row))?.label;
  return label?.replace(/^t/, "T") ?? typeName(definition.kind);
}

export function openCall(operation: TerraformOperation, diagnostics: Diagnostics, request: Request): TerraformCall {
  const definition = RESOURCES.find(({ kind }) => typeName(kind) === request.type);
  if (!definition) throw new ElementError(`This version of the provider has no resource type ${request.type}.`);
  const [prior, config, notes] = [unpack(request.prior), unpack(request.config), readNotes(request.private)];
  const secrets = secretsIn(definition, config);
  const address = operation.journal && operation.clusters.settings.addressOf({});
  const call: TerraformCall = {
    definition,
    operation,
    diagnostics,
    prior,
    config: config ?? {},
    secrets,
    notes,
    key: notes.instance ?? randomUUID(),
    stepKey: stepKeyOf(request.type, prior ?? { username: config?.username, planned_for: address && digest(address) }),
    report: new Reporter(operation.messages, diagnostics.log, labelOf(definition, prior ?? config), stringsIn(secrets)),
    now: () => operation.startedAt,
    // The CLI tells a provider neither what is ignored nor what is sensitive.
    ignored: [],
    isSecret: () => false,
    declares: (object) => operation.guard.declares(call, object),
    plansToDelete: (object, cluster) => operation.guard.plansToDelete(call, object, cluster),
  };
  return call;
}

export function reportFailures({ operation, diagnostics, report }: TerraformCall, failures: Failure[]): void {
  for (const { property, reason } of failures) {
    diagnostics.fail(report.failure(reason), property && operation.wording.field(property));
  }
}
