import type * as z from "zod";
import { ElementError } from "../../client/errors";
import { hasUnknown, pick, type Props, stringsIn, UNKNOWN } from "../../util/json";
import { quote } from "../../util/quote";
import { redactValues } from "../../util/redact";
import { type Claimant, type ClaimDetails, type ClaimEvent, digestName } from "../../lifecycle/ownership";
import type { Consequences, ResourceType } from "../../schema/definition";
import type { Log } from "../../lifecycle/messages";
import type { Operation } from "../../lifecycle/operation";
import { isFilled } from "./codec";

/** What a host tells the lifecycle about the resource in one call from the engine. */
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
  /** The outputs that are secret in state. They are not known for state that version 0.1.0 wrote. */
  secretOutputs?: string[];
}

/** Properties as plain values, and the names of those that the host must mark as secret. */
export interface Marked {
  props: Props;
  secrets: string[];
}

/** One resource during one call from the engine. */
export class Resource {
  readonly fields: string[];
  private readonly secretTexts: string[];

  /** `values` are the inputs and outputs in the call. Their secrets are struck from every message. */
  constructor(
    readonly definition: ResourceType,
    readonly operation: Operation,
    readonly request: Request,
    values: Props[],
  ) {
    this.fields = definition.fields;
    const marked = this.fields.filter((field) => this.isMarkedSecret(field) && !this.isAlwaysSecret(field));
    const derived = [...definition.meta.keys()].filter((name) => marked.includes(this.sourceOf(name)));
    this.secretTexts = values.flatMap((props) => stringsIn(pick(props, [...marked, ...derived])));
  }

  get label(): string {
    return `${this.definition.kind} ${quote(this.request.name)}`;
  }

  rule(field: string): z.ZodType | undefined {
    const shape: Record<string, z.ZodType> = this.definition.inputs.shape;
    return Object.hasOwn(shape, field) ? shape[field] : undefined;
  }

  readonly info = (text: string): void => {
    this.operation.messages.logOnce(this.request.log, "info", `${this.label}: ${this.redact(text)}`);
  };

  readonly warn = (text: string): void => {
    this.operation.messages.logOnce(this.request.log, "warning", `${this.label}: ${this.redact(text)}`);
  };

  redact(text: string): string {
    return redactValues(text, this.secretTexts);
  }

  /** The message that the host should show for an expected failure of this resource. */
  describeFailure(error: ElementError): string {
    return this.operation.messages.shorten(this.redact(error.message), this.label);
  }

  isAlwaysSecret(name: string): boolean {
    return ["connection", "__unconfirmed", "__drift"].includes(name) || this.rule(name)?.meta()?.secret === true;
  }

  isMarkedSecret(name: string): boolean {
    return this.request.secretInputs.includes(name) || (this.request.secretOutputs?.includes(name) ?? false);
  }

  /** Marks the properties that are always secret, those in `secrets`, and those that would give one of these away. */
  mark(props: Props, secrets: string[]): Marked {
    const isSecret = (name: string): boolean => this.isAlwaysSecret(name) || secrets.includes(name);
    return { props, secrets: Object.keys(props).filter((name) => isSecret(name) || isSecret(this.sourceOf(name))) };
  }

  /** The members of the outputs that count as a change until an update empties them. */
  findingsIn(outputs: Props): string[] {
    return Object.keys(outputs).filter(
      (name) => (name === "deleted" || this.definition.meta.get(name)?.finding) && isFilled(outputs[name]),
    );
  }

  consequences(state: Props, draft: Props): Consequences {
    return this.definition.planUpdate?.(state, draft, this.operation.clusters.sources.wording) ?? {};
  }

  /** The resource's own inputs, with `UNKNOWN` for each that is not yet wholly known. */
  draft(inputs: Props): Props {
    return Object.fromEntries(this.fields.map((field) => [field, hasUnknown(inputs[field]) ? UNKNOWN : inputs[field]]));
  }

  /** This resource with the object of these inputs or outputs, unless that is not yet known. */
  claimant(props: Props): Claimant | undefined {
    const name = this.definition.identify(this.draft(props));
    return name && { ...digestName(this.definition.kind, name), owner: this.label, resource: this.request.name };
  }

  /** Returns what to tell the user if another resource declares the same object. */
  claim(props: Props, event: ClaimEvent, details?: ClaimDetails): string | undefined {
    const claimant = this.claimant(props);
    const rival =
      claimant &&
      this.operation.ownership.record(claimant, event, details).find(({ state }) => state !== "toBeRemoved");
    if (!rival) return undefined;
    const label = this.definition.identify(this.draft(props))?.label ?? "it";
    return `${quote(rival.resource)} and ${quote(this.request.name)} both declare ${label} on one cluster. Keep one of the two resources.`;
  }

  claimOrFail(props: Props, event: ClaimEvent, details: ClaimDetails): void {
    const conflict = this.claim(props, event, details);
    if (conflict) throw new ElementError(conflict);
  }

  /** The input that a member of the state gives away, or else the member itself. */
  private sourceOf(name: string): string {
    return this.definition.meta.get(name)?.derivedFrom ?? name;
  }
}
