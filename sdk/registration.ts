import * as pulumi from "@pulumi/pulumi";
import { exceededLimit } from "../provider/util/limits";
import { quote } from "../provider/util/quote";
import { dynamicType, pluginType, qualifiedName } from "../provider/hosts/pulumi/urn";
import { declare } from "./declare";
import {
  afterOtherTransformations,
  checkUnsupportedOptions,
  followTransforms,
  moveOptionsToInputs,
  refuseInheritedProvider,
} from "./options";
import { refusePlainPasswords } from "./plainPasswords";
import { stub } from "./stub";

/** The arguments of the constructor of `pulumi.dynamic.Resource`. */
type Registration = [
  pulumi.dynamic.ResourceProvider,
  string,
  pulumi.Inputs,
  pulumi.CustomResourceOptions,
  string,
  string,
];

const isDeferred = (value: unknown): boolean => pulumi.Output.isInstance(value) || value instanceof Promise;

const isOpaque = (value: object): boolean => isDeferred(value) || pulumi.Resource.isInstance(value);

function holdsDeferred(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return isOpaque(value) || Object.values(value).some(holdsDeferred);
}

/** Refuses input so large that Pulumi would take minutes, or overflow the stack, in passing it to the provider. */
function checkLimits(label: string, props: pulumi.Inputs): void {
  for (const [property, value] of Object.entries(props)) {
    const reason = exceededLimit(value, isOpaque);
    if (reason) throw new pulumi.RunError(`${label}: ${property} ${reason}`);
  }
}

/** The inputs that the program has marked as secret. Only an Output can carry that mark. */
function findSecrets(props: pulumi.Inputs, names: string[]): Promise<string[]> | undefined {
  const candidates = names.filter((name) => holdsDeferred(props[name]));
  if (candidates.length === 0) return undefined;
  const verdicts = Promise.all(candidates.map((name) => pulumi.isSecret(pulumi.output<unknown>(props[name]))));
  return verdicts.then((isSecret) => candidates.filter((_, index) => isSecret[index]));
}

// It is a promise rather than an Output, so that the resource gains no dependency on its parent.
function resolveName(name: string, opts: pulumi.CustomResourceOptions): string | Promise<string> {
  followTransforms(opts);
  const { parent } = opts;
  if (!parent) return name;
  return new Promise((resolve) => {
    parent.urn.apply((urn) => {
      // By now the parent has registered its own transforms, if it has any.
      followTransforms(opts);
      resolve(qualifiedName({ name, parents: urn.split("::")[2] ?? "" }));
    });
  });
}

function qualifiedStackName(): string {
  try {
    return [pulumi.getOrganization(), pulumi.getProject(), pulumi.getStack()].join("/");
  } catch {
    // A program that runs under mocks may have no organisation.
    return pulumi.getStack();
  }
}

/** One kind of resource, as its class needs it. */
export class ResourceKind {
  private readonly provider: pulumi.dynamic.ResourceProvider;

  /** `outputs` are the names of all outputs. `secrets` are those among them that are always secret. */
  constructor(
    private readonly kind: string,
    private readonly outputs: string[],
    private readonly secrets: string[],
    private readonly defaults: pulumi.Inputs,
  ) {
    this.provider = stub(kind);
  }

  /** Whether a resource, or a policy's view of one, is of this kind. It may be a dynamic one or the plugin's. */
  isInstance(value: unknown): boolean {
    const type = (value as { __pulumiType?: unknown } | null | undefined)?.__pulumiType;
    return type === dynamicType(this.kind) || type === pluginType(this.kind);
  }

  registration(name: string, args: object | undefined, opts: pulumi.CustomResourceOptions = {}): Registration {
    // Pulumi makes an Output only for a property that is among the inputs. Unknown arguments go along too, so that the
    // provider's check can name a misspelt one.
    const props = { ...Object.fromEntries(this.outputs.map((output) => [output, undefined])), ...args };
    const transformations = [afterOtherTransformations((last) => this.complete(last)), ...(opts.transformations ?? [])];
    return [this.provider, name, this.withSecrets(props), { ...opts, transformations }, "element", this.kind];
  }

  private withSecrets(props: pulumi.Inputs): pulumi.Inputs {
    const given = this.secrets.filter((name) => props[name] != null);
    return { ...props, ...Object.fromEntries(given.map((name) => [name, pulumi.secret<unknown>(props[name])])) };
  }

  /** With --run-program, the engine prints each default that state has and the program lacks as a difference. */
  private withDefaults(props: pulumi.Inputs): pulumi.Inputs {
    const missing = Object.entries(this.defaults).filter(([name]) => props[name] == null);
    return { ...props, ...Object.fromEntries(missing) };
  }

  /** Adds the defaults and the hidden inputs, once the user's transformations have had their say. */
  private complete(args: pulumi.ResourceTransformationArgs): ReturnType<typeof moveOptionsToInputs> {
    const { type, name, props, opts } = args;
    const custom: pulumi.CustomResourceOptions = opts;
    const fullName = resolveName(name, custom);
    // This comes before any refusal, which the engine may not hear of if the constructor runs inside an `apply`.
    if (!custom.id) declare(this.kind, name, fullName, props.username);
    refusePlainPasswords();
    checkLimits(`${this.kind} ${quote(name)}`, props);
    checkUnsupportedOptions(type, name, custom);
    refuseInheritedProvider(args);
    const isApplying = !custom.id && !pulumi.runtime.isDryRun();
    const mayBeSecret = this.outputs.filter((output) => !this.secrets.includes(output));
    const secretInputs = findSecrets(props, mayBeSecret);
    return moveOptionsToInputs({
      props: {
        ...(custom.id ? props : this.withDefaults(props)),
        __resource: fullName,
        ...(secretInputs && { __secrets: secretInputs }),
        ...(isApplying && { __applying: true, __stack: qualifiedStackName() }),
      },
      opts: { ...custom, additionalSecretOutputs: [...this.secrets, ...(custom.additionalSecretOutputs ?? [])] },
    });
  }
}
