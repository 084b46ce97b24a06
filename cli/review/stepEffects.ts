// What a step means if the engine asks no provider for a plan: a delete, an import, forgetting a resource, or a new option.
// Each resource has the words for its own.
import { type Effect, withoutAccount } from "../../provider/cluster/change";
import { subjectIs } from "../../provider/cluster/effects";
import { nameIn } from "../../provider/cluster/words";
import * as pulumi from "../../provider/hosts/pulumi/codec";
import { dynamicType, pluginType } from "../../provider/hosts/pulumi/urn";
import { CONFIG_WORDING } from "../../provider/hosts/pulumi/wording";
import { layoutOf } from "../../provider/hosts/terraform/attributes";
import * as terraform from "../../provider/hosts/terraform/codec";
import { typeName } from "../../provider/hosts/terraform/names";
import { STATE_VERSION } from "../../provider/hosts/upgrade";
import { type Claim, digestName } from "../../provider/lifecycle/claims";
import type { PlanEntry } from "../../provider/lifecycle/journal";
import { stateOf, type Stored } from "../../provider/lifecycle/stored";
import { RESOURCES } from "../../provider/resources";
import { objectNameOf, type ResourceType } from "../../provider/schema/definition";
import type { PlannedEffect, Transition } from "../../provider/schema/plan";
import { omit, type Props } from "../../provider/util/json";
import { HIDDEN } from "../../provider/util/redact";
import type { OldResource, Step } from "./step";

/** These stand for values that the engine has masked. Such access may be the strongest. */
const MASKED = { username: HIDDEN, access: ["administrator"] };

export interface StepContext {
  /** The plans for the resources that the program declares on the step's cluster. */
  plans: PlanEntry[];
  /** The account that the provider logs in with there. */
  login?: string;
}

export interface DescribedStep {
  kind: string;
  /** The digest of its object's label, unless the engine masks the name. */
  label?: string;
  effects: Effect[];
}

function decode(definition: ResourceType, type: string, { id, values }: OldResource): Stored {
  if (type !== typeName(definition.kind)) return pulumi.decode(definition, id, values);
  // The JSON of a plan has free values without their types. No effect of these steps depends on one.
  const free = layoutOf(definition).all.flatMap(({ name, type }) => (type === "dynamic" ? name : []));
  return terraform.decode(definition, omit(values, free), { version: STATE_VERSION });
}

const refused = (effect: PlannedEffect, reason: string | undefined): PlannedEffect =>
  reason === undefined ? effect : { ...effect, consequence: `, which the apply will refuse, because ${reason}` };

const unmanaged = (removal: Effect): Effect => ({
  ...subjectIs(removal, "no longer managed", removal.severity),
  consequence: ", and stays as it is",
});

class OldObject {
  /** It is absent if the engine masks the name. */
  readonly name?: Claim["name"];

  constructor(
    private readonly definition: ResourceType,
    private readonly step: Step,
    private readonly stored: Stored,
    private readonly context: StepContext,
  ) {
    const name = objectNameOf(definition, stored.inputs);
    this.name = name && digestName(definition.kind, name);
  }

  effects(): Effect[] {
    const { action } = this.step;
    if (action === "import") return this.ofImport();
    return action === "delete" || action === "forget" ? this.ofRemoval() : this.ofOptions();
  }

  /** The removal that an option concerns is a change of its own, so the option is no more than medium. */
  private ofOptions(): Effect[] {
    return this.describe({ before: { ...MASKED, ...stateOf(this.stored) } }).flatMap((removal) =>
      (this.step.weakenings ?? []).map((state) =>
        subjectIs(removal, state, removal.severity === "low" ? "low" : "medium"),
      ),
    );
  }

  private ofImport(): Effect[] {
    const effects = this.describe({ after: { ...MASKED, ...this.stored.inputs }, isAdoption: true });
    return effects.map((effect) => ({ ...effect, consequence: undefined }));
  }

  private ofRemoval(): Effect[] {
    const { definition, step, stored } = this;
    if (stored.isGone) return [];
    const effects = this.describe({ before: { ...MASKED, ...stateOf(stored) }, login: this.context.login });
    // A resource that has no object, such as the monitor, stops working however it leaves the program.
    if (!definition.find) return effects;

    const heir = this.findHeir();
    if (heir && (heir.action !== "create" || definition.takesOver)) return [];
    if (step.action === "forget") return effects.map(unmanaged);
    const reason = heir ? "another resource declares it and cannot take it over" : step.refusal;
    return effects.map((each) => refused(each, each.refusal === undefined ? reason : "the provider logs in with it"));
  }

  /** The resource that declares the same object by the time of this step. The provider leaves the object to it. */
  private findHeir(): PlanEntry | undefined {
    const { definition, step, stored, name } = this;
    // The delete of a setting whose create was cut short leaves that setting for the next create to finish.
    const deletesFirst = step.precedesCreate === true && !(definition.isClusterWide && stored.isUnfinished);
    if (deletesFirst) return undefined;
    return this.context.plans.find(({ kind, object, objectId }) => {
      if (kind !== definition.kind || (name && name.group !== object?.group)) return false;
      return objectId === undefined ? name !== undefined && name.key === object?.key : objectId === stored.id;
    });
  }

  private describe(transition: Partial<Transition<Props, Props>>): PlannedEffect[] {
    const { definition, step } = this;
    const isSecret = (field: string): boolean => step.old?.secretFields.includes(field) ?? false;
    const effects = definition.describePlan({
      ...transition,
      writes: () => false,
      now: Date.now,
      isSecret,
      wording: CONFIG_WORDING,
    });
    const resource = [`${definition.kind} `, nameIn(step.name)];
    return effects.map((effect) => (effect.account === MASKED.username ? withoutAccount(effect, resource) : effect));
  }
}

/** There is no result if this release does not know the resource's type, or if the step lacks its values. */
export function describeStep(step: Step, context: StepContext): DescribedStep | undefined {
  const { type, old } = step;
  const definition = RESOURCES.find(({ kind }) => [dynamicType, pluginType, typeName].some((of) => of(kind) === type));
  if (!definition || !old?.cluster.id) return undefined;
  const object = new OldObject(definition, step, decode(definition, type, old), context);
  return { kind: definition.kind, label: object.name?.label, effects: object.effects() };
}
