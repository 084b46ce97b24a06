import { ElementError } from "../../client/errors";
import { checkInputs } from "../../lifecycle/check";
import { recordCluster } from "../../lifecycle/journalEntries";
import { LOOKUPS } from "../../resources";
import { remove, write } from "./apply";
import { openCall, reportFailures, type TerraformCall, TerraformOperation } from "./call";
import { type Encoded, writeNotes } from "./codec";
import { Diagnostics } from "./diagnostics";
import type { Cli } from "./guard";
import { keptByEngine, noteValidated } from "./ignored";
import { OLDEST_CLI, typeName } from "./names";
import { declaredIn, planCreate, planDestroy, planUpdate } from "./plan";
import { rowBeforeDestroy } from "./plannedRow";
import { pathTo, type Request } from "./protocol";
import { importObject, readDataSource, refresh } from "./read";
import { settingsIn, validateSettings } from "./settings";
import { pack, unpack } from "./values";

const respondWith = (result?: Encoded): object => ({
  state: pack(result?.row),
  private: result && writeNotes(result.notes),
});

/** Serves the lifecycle through Terraform's plugin protocol. */
export class TerraformHost {
  /** The warnings that concern no one resource. They go out with the next response. */
  private readonly general = new Diagnostics();
  private operation: TerraformOperation;

  constructor(
    private readonly cli: Cli | undefined,
    private readonly signal: AbortSignal,
  ) {
    // Validation comes before there are any settings, and needs none.
    this.operation = new TerraformOperation(cli, {}, this.general.log, signal);
  }

  validateSettings({ config }: Request): Promise<object> {
    return this.respond((diagnostics) => {
      validateSettings(unpack(config), diagnostics);
      return {};
    });
  }

  configure({ config }: Request): Promise<object> {
    return this.respond(() => {
      this.operation = new TerraformOperation(this.cli, settingsIn(unpack(config)), this.general.log, this.signal);
      this.operation.clusters.settings.expectedIdentity({});
      // A plan that only forgets resources makes no further call.
      if (this.operation.journal) recordCluster(this.operation, {});
      return {};
    });
  }

  /** Validation cannot know whether the object exists, so it leaves the rules for a new object, and all warnings, to the plan. */
  validate(request: Request): Promise<object> {
    return this.serve(request, (call) => {
      if (!request.client?.allowsWriteOnly && Object.keys(call.secrets).length > 0) {
        throw new ElementError(`A write-only password needs Terraform or OpenTofu ${OLDEST_CLI} or later.`);
      }
      noteValidated(call);
      reportFailures(call, checkInputs(call, declaredIn(call), { importing: true }).failures);
      return {};
    });
  }

  read(request: Request): Promise<object> {
    return this.serve(request, async (call) => respondWith(call.prior && (await refresh(call, call.prior))));
  }

  import(request: Request): Promise<object> {
    return this.serve(request, async (call) => ({
      imported: [{ type: request.type, ...respondWith(await importObject(call, request.id ?? "")) }],
    }));
  }

  plan(request: Request): Promise<object> {
    return this.serve(request, async (call) => {
      const { prior, operation } = call;
      if (Object.keys(call.config).length === 0) {
        return { state: pack(undefined), private: prior ? writeNotes(planDestroy(call, prior)) : request.private };
      }
      if (operation.cli?.command.isDestroy) return { state: pack(rowBeforeDestroy(call)), private: request.private };
      const planned = prior
        ? await planUpdate({ ...call, keptByEngine: keptByEngine(call) }, prior)
        : await planCreate(call);
      return { ...respondWith(planned), replaces: planned?.replaces?.map(pathTo) };
    });
  }

  /** If the response has an error and no state, the CLI keeps the state that it had. */
  apply(request: Request): Promise<object> {
    return this.serve(request, async (call) => {
      this.operation.guard.startApply();
      const planned = unpack(request.planned);
      if (planned) return respondWith(await write(call, planned));
      if (call.prior) await remove(call, call.prior);
      return respondWith();
    });
  }

  readDataSource({ type, config }: Request): Promise<object> {
    return this.respond(async () => {
      const lookup = LOOKUPS.find(({ name }) => typeName(name) === type);
      if (!lookup) throw new ElementError(`This version of the provider has no data source ${type}.`);
      return { state: pack(await readDataSource(this.operation, lookup, unpack(config))) };
    });
  }

  /** Runs a request, and makes its response whether it succeeds or fails. */
  private async respond(work: (diagnostics: Diagnostics) => object | Promise<object>): Promise<object> {
    const diagnostics = new Diagnostics();
    let response = {};
    try {
      response = await work(diagnostics);
    } catch (error) {
      diagnostics.failWith(error);
    }
    return { ...response, diagnostics: [...diagnostics.list, ...this.general.list.splice(0)] };
  }

  private serve(request: Request, work: (call: TerraformCall) => object | Promise<object>): Promise<object> {
    return this.respond(async (diagnostics) => {
      const call = openCall(this.operation, diagnostics, request);
      try {
        return await work(call);
      } catch (error) {
        throw error instanceof ElementError ? new ElementError(call.report.describeFailure(error)) : error;
      }
    });
  }
}
