// Pulumi's host does not pass a dynamic provider the resource options that it needs, and it crashes on `import`. So
// those options travel as hidden inputs. A transformation or a transform may set them, and so they are moved only after
// the user's own have run.
import * as pulumi from "@pulumi/pulumi";
import { CUSTOM_TIMEOUTS_WARNING } from "../provider/hosts/pulumi/customTimeouts";
import type { HiddenInputs } from "../provider/hosts/pulumi/dynamic/hiddenInputs";
import { dynamicType, pluginType } from "../provider/hosts/pulumi/urn";
import { omit, sameJson } from "../provider/util/json";
import { quote } from "../provider/util/quote";
import { getStore } from "./engine";

interface Registration {
  props: pulumi.Inputs;
  opts: pulumi.CustomResourceOptions;
}

export function moveOptionsToInputs({ props, opts: { import: importId, ...opts } }: Registration): Registration {
  // Pulumi makes an Output for each input, even one that is undefined, and that is most of what a registration costs.
  const hidden: HiddenInputs = opts.ignoreChanges?.length ? { __ignoreChanges: opts.ignoreChanges } : {};
  // A program in JavaScript may give the ID as a number.
  if (importId) hidden.__import = `${importId as string | number}`;
  return { props: { ...omit(props, ["__ignoreChanges"]), ...hidden }, opts: { ...opts, customTimeouts: undefined } };
}

const labelOf = (type: string, name: string): string => `${type.slice(dynamicType("").length)} ${quote(name)}`;

/** Pulumi refuses the plugin's provider as a dynamic resource's own option, but passes over one that a parent has. */
export function refuseInheritedProvider({ type, name, props, opts }: pulumi.ResourceTransformationArgs): void {
  const inherited = opts.parent?.getProvider(pluginType("Provider"));
  if (!inherited || props.cluster != null || props.connection != null) return;
  throw new pulumi.RunError(
    `${labelOf(type, name)}: a dynamic resource cannot use the element provider of its parent. Give it cluster or connection, or use the plugin's resource.`,
  );
}

export function checkUnsupportedOptions(type: string, name: string, opts: pulumi.CustomResourceOptions): void {
  if (opts.replaceOnChanges?.length) {
    throw new pulumi.RunError(
      `${labelOf(type, name)}: Pulumi ignores replaceOnChanges for a dynamic resource. Take it out, or use the plugin's resource. To replace it once, set deleteBeforeReplace and run \`pulumi up --replace <urn>\`.`,
    );
  }
  if (Object.values(opts.customTimeouts ?? {}).some(Boolean)) {
    void pulumi.log.warn(`${labelOf(type, name)}: ${CUSTOM_TIMEOUTS_WARNING}`);
  }
}

/** A transformation that makes `last` run after all of the resource's others, including its parents' and the stack's. */
export function afterOtherTransformations(
  last: (args: pulumi.ResourceTransformationArgs) => Registration,
): pulumi.ResourceTransformation {
  let owner: pulumi.Resource | undefined;
  return ({ resource }) => {
    // A child inherits this transformation, and must not be touched by it.
    if (owner) return undefined;
    owner = resource;
    // Pulumi is going through this very list, and has no public way to add to its end.
    const { __transformations } = resource as unknown as { __transformations: pulumi.ResourceTransformation[] };
    __transformations.push((args) => (args.resource === owner ? last(args) : undefined));
    return undefined;
  };
}

const lastTransform: pulumi.ResourceTransform = ({ type, name, props, opts }) => {
  if (!type.startsWith(dynamicType(""))) return undefined;
  const { import: importId, ignoreChanges = [] } = opts as pulumi.CustomResourceOptions;
  checkUnsupportedOptions(type, name, opts);
  return importId || !sameJson(ignoreChanges, props.__ignoreChanges ?? [])
    ? moveOptionsToInputs({ props, opts })
    : undefined;
};

const enginesWithLastTransform = new WeakSet<object>();

/**
 * Makes sure that the options are also moved after the engine has applied the `transforms`. A stack transform does
 * that, since it runs after those of the resource and its parents. It costs a round trip for every resource of the
 * stack, so it is registered only in a program that has callbacks for the engine already.
 */
export function followTransforms(opts: pulumi.CustomResourceOptions): void {
  const { callbacks, supportsTransforms } = getStore();
  if (!supportsTransforms || (callbacks === undefined && !opts.transforms?.length)) return;
  const engine = pulumi.runtime.getMonitor();
  if (!engine || enginesWithLastTransform.has(engine)) return;
  enginesWithLastTransform.add(engine);
  pulumi.runtime.registerResourceTransform(lastTransform);
}
