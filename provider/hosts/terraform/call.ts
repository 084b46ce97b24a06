import { sendWithNode } from "../../client/senders";
import { type Call, type EnginePolicy, Operation } from "../../lifecycle/call";
import { Reporter } from "../../lifecycle/messages";
import type { Stored } from "../../lifecycle/stored";
import { objectNameOf, type ResourceType } from "../../schema/definition";
import type { Failure } from "../../schema/validate";
import { hasUnknown, type Props, stringsIn } from "../../util/json";
import { ClaimFiles, removeAbandonedFolders } from "../claimFiles";
import { AddressCheck } from "./addressCheck";
import { type Cli, removeAfterCli } from "./cliProcess";
import { inputsIn, secretsIn } from "./codec";
import type { Diagnostics } from "./diagnostics";
import { Guard } from "./guard";
import { typeName } from "./names";
import { sourcesOf } from "./settings";
import type { Row } from "./values";

/** It has no check of a delete, because the guard has failed every plan that deletes what is still declared. */
const POLICY: EnginePolicy = {
  seesOnlyChanges: true,
  // One configuration serves many workspaces, each with a file of variables.
  distrustsEndpoint: true,
};

/** The files through which the processes of one run share claims. Nothing in them is removed until the CLI has ended. */
function sharedClaims<T>(cli: Cli, phase: "plan" | "apply", warn: (text: string) => void): ClaimFiles<T> {
  return new ClaimFiles<T>(`${phase} ${cli.id}`, warn, {
    parent: cli.temporaryFolder,
    // One alias's process may end before another's starts. But under `test`, one CLI runs configuration after configuration.
    outliveProcess: cli.command.name !== "test",
    onNewFolder(folder) {
      removeAfterCli(cli, folder);
      removeAbandonedFolders(cli.temporaryFolder);
    },
  });
}

/** What one process of the provider remembers. It serves one provider block, for one plan or one apply. */
export class TerraformOperation extends Operation {
  readonly guard: Guard;
  readonly addressCheck: AddressCheck;
  /** Set in a plan whose settings come from something that is yet to be applied. */
  readonly hasUnknownSettings: boolean;
  /** The instances that this process has refreshed, and those that it has imported. */
  readonly refreshed = new Set<string>();
  readonly imported = new Set<string>();
  /** By the digest of its name, each object that the delete of a replacement has left for the create to finish. */
  readonly handedOver = new Map<string, Stored>();

  /** `warn` takes the warnings that concern no one resource. */
  constructor(
    readonly cli: Cli | undefined,
    settings: Props,
    warn: (text: string) => void,
    signal?: AbortSignal,
  ) {
    const log = (_: string, text: string): void => {
      warn(text);
    };
    super(POLICY, sourcesOf(settings, process.env), log, {
      signal,
      send: sendWithNode,
      // After Ctrl-C the CLI waits for the calls that are under way, and saves their results.
      finishesRequests: true,
      claimExchange: cli && sharedClaims(cli, "apply", warn),
    });
    this.guard = new Guard(cli?.command, cli && sharedClaims(cli, "plan", warn));
    this.addressCheck = new AddressCheck(this.clusters, cli?.command);
    this.hasUnknownSettings = hasUnknown(settings);
  }
}

export interface TerraformCall extends Call {
  operation: TerraformOperation;
  diagnostics: Diagnostics;
}

export interface CallDetails {
  definition: ResourceType;
  key: string;
  prior?: Row;
  config?: Row;
}

/** A provider is told no address, so a message names the object. The CLI adds the address. */
function labelOf({ definition, prior, config }: CallDetails): string {
  const row = prior ?? config;
  const label = row && objectNameOf(definition, inputsIn(definition, row))?.label;
  return label?.replace(/^t/, "T") ?? typeName(definition.kind);
}

export function openCall(operation: TerraformOperation, diagnostics: Diagnostics, details: CallDetails): TerraformCall {
  const { definition, key, config } = details;
  const log = (_: string, text: string): void => {
    diagnostics.warn(text);
  };
  return {
    definition,
    operation,
    diagnostics,
    key,
    report: new Reporter(operation.messages, log, labelOf(details), stringsIn(secretsIn(definition, config))),
    // The CLI tells a provider neither what is ignored nor what is sensitive, and shows it no other resource.
    ignored: [],
    isSecret: () => false,
    peers: { onCluster: () => Promise.resolve([]), clustersOfProvider: () => Promise.resolve([]) },
  };
}

export function reportFailures({ operation, diagnostics, report }: TerraformCall, failures: Failure[]): void {
  for (const { property, reason } of failures) {
    diagnostics.fail(report.redact(reason), property && operation.wording.field(property));
  }
}
