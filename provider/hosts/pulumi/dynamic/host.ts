// Serves Pulumi's host of dynamic providers for one operation. It opens each call from the hidden inputs, and converts errors.
import { ElementError } from "../../../client/errors";
import type { Sources } from "../../../cluster/settings/sources";
import type { Log } from "../../../lifecycle/messages";
import { RESOURCES } from "../../../resources";
import type { ResourceType } from "../../../schema/definition";
import { openCall, type PulumiCall, PulumiOperation, type PulumiOptions } from "../call";
import { peek } from "../codec";
import { dynamicType } from "../urn";
import { AdoptionNotes } from "./adoptionNotes";
import type { DeclarationFiles } from "./declarations";
import { DeleteGuard } from "./deleteGuard";
import type { HiddenInputs, HostProps } from "./hiddenInputs";
import { Methods, type Provider } from "./methods";
import { toHostError } from "./results";

export class DynamicHost {
  readonly operation: PulumiOperation;
  private readonly methods: Methods;
  /** What the program has said of the operation, through the hidden inputs of a check. */
  private program: Pick<HiddenInputs, "__applying" | "__stack"> = {};

  constructor(
    sources: Sources,
    private readonly log: Log,
    options?: PulumiOptions,
    declarations?: DeclarationFiles,
  ) {
    this.operation = new PulumiOperation(sources, log, options);
    this.methods = new Methods(new DeleteGuard(declarations), new AdoptionNotes(this.operation, log));
  }

  provider(kind: string): Provider {
    const definition = RESOURCES.find((each) => each.kind === kind);
    if (!definition) throw new Error(`this version has no ${kind}. Install a newer one.`);
    const { methods } = this;
    return {
      check: (olds, news) => {
        this.program = { __applying: news.__applying, __stack: news.__stack };
        return this.serve(definition, "check", news, olds, (call) => methods.check(call, olds, news));
      },
      diff: (id, olds, given) => {
        const news = methods.withRefreshedName(olds, given);
        return this.serve(definition, "diff", news, olds, (call) => methods.diff(call, id, olds, news));
      },
      create: (news) => this.serve(definition, "create", news, {}, (call) => methods.create(call, news)),
      read: (id, props) => this.serve(definition, "read", props, props, (call) => methods.read(call, id, props)),
      update: (id, olds, news) =>
        this.serve(definition, "update", news, olds, (call) => methods.update(call, id, olds, news)),
      delete: (id, olds) => this.serve(definition, "delete", olds, olds, (call) => methods.delete(call, id, olds)),
    };
  }

  private async serve<T>(
    definition: ResourceType,
    method: string,
    news: HostProps,
    olds: HostProps,
    work: (call: PulumiCall) => T | Promise<T>,
  ): Promise<T> {
    const request = {
      name: news.__resource ?? "",
      type: dynamicType(definition.kind),
      stack: this.program.__stack ?? olds.__stack,
      log: this.log,
      preview: this.program.__applying !== true,
      importId: news.__import,
      isReadOnly: method === "read" && peek(olds).instance === undefined,
      ignoreChanges: news.__ignoreChanges ?? [],
      secretInputs: news.__secrets ?? [],
      secretOutputs: method === "create" ? [] : olds.__secrets,
    };
    const call = openCall(definition, this.operation, request, [news, olds]);
    try {
      return await work(call);
    } catch (error) {
      throw error instanceof ElementError ? toHostError(error, call, method, news) : error;
    }
  }
}
