import type { Claim } from "./claims";
import { quote } from "../client/errors";
import type { Definition, Draft } from "./definition";
import type { InputEnvelope } from "./state";
import type { Run } from "./operation";
import { hasUnknown, type Props, sameJson, UNKNOWN } from "../util/json";

/** The key of an object in `Claims`. */
export const objectKey = (kind: string, subject: string): string => `${kind} ${subject}`;

/** One resource of the program during one call from the engine. */
export class Resource<Inputs extends Props, State extends Inputs> {
  readonly name: string;
  readonly fields: string[];

  constructor(
    readonly definition: Definition<Inputs, State>,
    readonly run: Run,
    readonly props: InputEnvelope,
  ) {
    this.name = props.__resource ?? "";
    this.fields = Object.keys(definition.schema.shape);
  }

  get label(): string {
    return `${this.definition.kind} ${quote(this.name)}`;
  }

  /** Names this resource's `import` option in `Run.spentImports`. */
  get importKey(): string {
    return `${this.label} ${this.props.__import ?? ""}`;
  }

  readonly note = (text: string): void => {
    this.run.say(`${this.label}: ${text}`);
  };

  readonly warn = (text: string): void => {
    this.run.say(`warning: ${this.label}: ${text}`);
  };

  draft(inputs: Props): Draft<State> {
    return Object.fromEntries(
      this.fields.map((field) => [field, hasUnknown(inputs[field]) ? UNKNOWN : inputs[field]]),
    ) as Draft<State>;
  }

  /** The resource's own inputs that differ from the state. */
  changes(state: Props, inputs: Props): string[] {
    const rules = (this.definition.same ?? {}) as Partial<Record<string, (a: unknown, b: unknown) => boolean>>;
    return this.fields.filter((field) => {
      const [old, next] = [state[field], inputs[field]];
      if (old === undefined || next === undefined) return old !== next;
      return hasUnknown(next) || !(rules[field] ?? sameJson)(old, next);
    });
  }

  /** The key of the object that these inputs or outputs stand for, unless a preview does not know it yet. */
  object(props: Props): string | undefined {
    const subject = this.definition.subject(props as Draft<State>);
    return subject && objectKey(this.definition.kind, subject);
  }

  /** Stakes this resource's claim. Returns what to tell the user if another resource has one on the same object. */
  claim(props: Props, claim: Claim): string | undefined {
    const object = this.object(props);
    const rival = object && this.run.claims.stake(object, this.name, claim);
    if (!rival) return undefined;
    const subject = this.definition.subject(props as Draft<State>) ?? "";
    return `${quote(rival)} and ${quote(this.name)} both declare ${subject} on one cluster. Keep one of the two resources.`;
  }
}
