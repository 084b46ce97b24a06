import { randomUUID } from "node:crypto";
import { ElementError } from "../../client/errors";
import { checkInputs } from "../../lifecycle/check";
import { Messages, Reporter } from "../../lifecycle/messages";
import { LOOKUPS, RESOURCES } from "../../resources";
import { remove, write } from "./apply";
import { openCall, reportFailures, type TerraformCall, TerraformOperation } from "./call";
import type { Cli } from "./cliProcess";
import { clusterIn, type Encoded, type Notes, readNotes, secretsIn, writeNotes } from "./codec";
import { Diagnostics } from "./diagnostics";
import { OLDEST_CLI, typeName } from "./names";
import { declaredIn, planBeforeDestroy, planCreate, planDestroy, planUpdate } from "./plan";
import { pathTo, type Request } from "./protocol";
import { importObject, readDataSource, refresh } from "./read";
import { settingsIn, validateSettings } from "./settings";
import { pack, type Row, unpack } from "./values";

interface Incoming {
  prior?: Row;
  config?: Row;
  notes: Notes;
}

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
    this.operation = this.newOperation();
  }

  validateSettings({ config }: Request): Promise<object> {
    return this.respond((diagnostics) => {
      validateSettings(unpack(config), diagnostics);
      return {};
    });
  }

  configure({ config }: Request): Promise<object> {
    return this.respond(() => {
      this.operation = this.newOperation(unpack(config));
      this.operation.clusters.expectedIdentity({});
      return {};
    });
  }

  /** It cannot know whether the object exists, so it leaves the rules for a new object, and all warnings, to the plan. */
  validate(request: Request): Promise<object> {
    return this.serve(request, (call, { config = {} }) => {
      const { definition } = call;
      if (!request.client?.allowsWriteOnly && Object.keys(secretsIn(definition, config)).length > 0) {
        throw new ElementError(`A write-only password needs Terraform or OpenTofu ${OLDEST_CLI} or later.`);
      }
      const silent = { ...call, report: new Reporter(new Messages(), () => undefined, "", []) };
      reportFailures(call, checkInputs(silent, declaredIn(definition, config), { importing: true }).failures);
      return {};
    });
  }

  read(request: Request): Promise<object> {
    return this.serve(request, async (call, { prior, notes }) =>
      respondWith(prior && (await refresh(call, prior, notes))),
    );
  }

  import(request: Request): Promise<object> {
    return this.serve(request, async (call) => ({
      imported: [{ type: request.type, ...respondWith(await importObject(call, request.id ?? "")) }],
    }));
  }

  plan(request: Request): Promise<object> {
    return this.serve(request, async (call, { prior, config, notes }) => {
      if (this.operation.cli?.command.isDestroy) {
        return { state: pack(config && planBeforeDestroy(call, prior, config)), private: request.private };
      }
      if (!config) {
        if (prior) planDestroy(call, prior, notes);
        return { state: pack(undefined), private: request.private };
      }
      const planned = prior ? await planUpdate(call, prior, config, notes) : await planCreate(call, config);
      // This comes last, because the check of a password may have found out for certain, and can say more.
      if (prior) this.operation.addressCheck.noteStored(clusterIn(prior));
      return { ...respondWith(planned), replaces: planned?.replaces?.map(pathTo) };
    });
  }

  /** After an error with no state, the CLI keeps the state that it had. */
  apply(request: Request): Promise<object> {
    return this.serve(request, async (call, incoming) => {
      this.operation.guard.end();
      const planned = unpack(request.planned);
      if (planned) return respondWith(await write(call, { ...incoming, planned }));
      if (incoming.prior) await remove(call, incoming.prior, incoming.notes);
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

  private newOperation(config?: Row): TerraformOperation {
    return new TerraformOperation(
      this.cli,
      config ? settingsIn(config) : {},
      this.general.warn.bind(this.general),
      this.signal,
    );
  }

  private async respond(work: (diagnostics: Diagnostics) => object | Promise<object>): Promise<object> {
    const diagnostics = new Diagnostics();
    const response = await diagnostics.around(() => work(diagnostics));
    diagnostics.list.push(...this.general.list.splice(0));
    return response;
  }

  private serve(
    request: Request,
    work: (call: TerraformCall, incoming: Incoming) => object | Promise<object>,
  ): Promise<object> {
    return this.respond(async (diagnostics) => {
      const definition = RESOURCES.find(({ kind }) => typeName(kind) === request.type);
      if (!definition) throw new ElementError(`This version of the provider has no resource type ${request.type}.`);
      const incoming = {
        prior: unpack(request.prior),
        config: unpack(request.config),
        notes: readNotes(request.private),
      };
      const key = incoming.notes.instance ?? randomUUID();
      const call = openCall(this.operation, diagnostics, { ...incoming, definition, key });
      try {
        return await work(call, incoming);
      } catch (error) {
        throw error instanceof ElementError ? new ElementError(call.report.describeFailure(error)) : error;
      }
    });
  }
}
