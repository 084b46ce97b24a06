export interface Urn {
  stack: string;
  project: string;
  /** The types of the resource's parents, joined by `$`. It is empty for a resource directly under the stack. */
  parents: string;
  type: string;
  name: string;
}

export function parseUrn(urn: string): Urn {
  const [stack = "", project = "", types = "", ...name] = urn.replace(/^urn:pulumi:/, "").split("::");
  const parents = types.split("$");
  const type = parents.pop() ?? "";
  return { stack, project, parents: parents.join("$"), type, name: name.join("::") };
}

/** A name that is unique among a stack's resources of one type, because two components may use the same name. */
export const qualifiedName = ({ name, parents }: Pick<Urn, "name" | "parents">): string =>
  parents === "" ? name : `${name} (in ${parents})`;

export const dynamicType = (kind: string): string => `pulumi-nodejs:dynamic/element:${kind}`;

export const pluginType = (kind: string): string => `element:index:${kind}`;

export const isOurType = (type: string): boolean => type.startsWith(dynamicType("")) || type.startsWith(pluginType(""));

/** By this key, a review matches the engine's steps with what a provider has said. */
export const stepKeyOf = (type: string, name: string): string => `${type} ${name}`;

/** The name of a provider, from a reference to it. That is its URN and its ID. */
export const providerNameIn = (reference: string): string => parseUrn(reference.replace(/::[^:]*$/, "")).name;

export const isDefaultProvider = (name: string): boolean => name === "" || /^default(_|$)/.test(name);
