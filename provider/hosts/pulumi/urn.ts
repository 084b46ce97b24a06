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

/** What the type of each of our resources starts with. */
export const TYPE_PREFIXES = [dynamicType(""), pluginType("")];
