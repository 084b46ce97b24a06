import { randomUUID } from "node:crypto";
import { ElementError } from "../../client/errors";
import { type Call, type EnginePolicy, Operation } from "../../lifecycle/call";
import { type Log, Reporter } from "../../lifecycle/messages";
import type { Stored } from "../../lifecycle/stored";
import { RESOURCES } from "../../resources";
import { objectNameOf, type ResourceType } from "../../schema/definition";
import type { Failure } from "../../schema/validate";
import { hasUnknown, type Props, stringsIn } from "../../util/json";
import { ClaimFiles, removeAbandonedFolders } from "../claimFiles";
import { journalOfProcess } from "../journalFile";
import { AddressCheck } from "./guard/addressCheck";
import { type Cli, removeAfterCli } from "./guard/cliProcess";
import { inputsIn, type Notes, readNotes, secretsIn } from "./codec";
import type { Diagnostics } from "./diagnostics";
import { ConflictCheck } from "./guard/conflicts";
import { typeName } from "./names";
import type { Request } from "./protocol";
import { sourcesOf } from "./settings";
import { type Row, unpack } from "./values";

/** It has no check of a delete, because the guard has failed every plan that deletes what is still declared. */
const POLICY: EnginePolicy = { seesOnlyChanges: true };

/** The files through which the processes of one run share claims. Nothing in them is removed until the CLI has ended. */
function sharedClaims<T>(cli: Cli, phase: "plan" | "apply", log: Log): ClaimFiles<T> {
  return new ClaimFiles<T>(`${phase} ${cli.id}`, log.bind(undefined, "warning"), {
    parent: cli.temporaryFolder,
    // One alias's process may end before another's starts. But under `test`, one CLI runs configuration after configuration.
    outliveProcess: cli.command.name !== "test",
    onNewFolder(folder) {
      removeAfterCli(cli, folder);
      removeAbandonedFolders(cli.temporaryFolder);
    },
  });
}

/** What one process of the provider remembers. It serves one provider block, for one plan, one apply or one file of tests. */
export class TerraformOperation extends Operation {
  readonly guard: ConflictCheck;
  readonly addressCheck: AddressCheck;
  /** Set in a plan whose settings come from something that is yet to be applied. */
  readonly hasUnknownSettings: boolean;
  /** The instances that this process has refreshed, and those that it has imported. */
  readonly refreshed = new Set<string>();
  readonly imported = new Set<string>();
  /** By instance, each resource whose plan has kept its object. Under -replace, the plan of a create follows for it. */
  readonly kept = new Map<string, Stored>();
  /** By the digest of its name, each object that the delete of a replacement has left for the create to finish. */
  readonly handedOver = new Map<string, Stored>();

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
      journal: journalOfProcess({
        hidesDeletes: false,
        codeForChanges: cli?.command.hasDetailedExitCode ? 2 : undefined,
      }),
    });
    this.guard = new ConflictCheck(cli?.command, cli && sharedClaims(cli, "plan", log));
    this.addressCheck = new AddressCheck(this.clusters, cli?.command);
    this.hasUnknownSettings = hasUnknown(settings);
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
  const call: TerraformCall = {
    definition,
    operation,
    diagnostics,
    prior,
    config: config ?? {},
    secrets,
    notes,
    key: notes.instance ?? randomUUID(),
    report: new Reporter(operation.messages, diagnostics.log, labelOf(definition, prior ?? config), stringsIn(secrets)),
    // The CLI tells a provider neither what is ignored nor what is sensitive, and shows it no other resource.
    ignored: [],
    isSecret: () => false,
    otherResources: { onCluster: () => Promise.resolve([]), clustersNamed: () => Promise.resolve([]) },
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
