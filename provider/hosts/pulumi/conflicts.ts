import { compareClusters, type Identity } from "../../cluster/identity";
import { quote } from "../../util/quote";
import { qualifiedName } from "./urn";
import type { PulumiCall } from "./call";

/** Tells the user what to do when a create has found its object on the cluster already. */
export async function adviseOnExistingObject(call: PulumiCall, cluster: Identity, objectId: string): Promise<string> {
  const { definition, operation, request } = call;
  const importOption = operation.wording.importOf(objectId);
  const adopt = `To adopt it, as after an interrupted run, add ${importOption}.`;
  const stored = await operation.stackState.resources(request.stack);
  if (!stored) {
    return `${adopt} If you renamed this resource, give it the aliases option. If you mean to delete it and make it again, set deleteBeforeReplace.`;
  }

  const ofKind = stored.filter(({ type }) => type.endsWith(`:${definition.kind}`));
  const holder = ofKind.find(
    (each) => each.id === objectId && each.cluster && compareClusters(each.cluster, cluster) === "same",
  );
  if (!holder) return adopt;

  const holds = `The resource ${quote(qualifiedName(holder))} of this stack holds it.`;
  if (holder.type !== request.type) {
    return `${holds} To move that resource here, give this one the option aliases: [{ name: ${quote(holder.name)}, type: ${quote(holder.type)} }].`;
  }
  if (qualifiedName(holder) === request.name) {
    return "This resource holds it. If you mean to delete it and make it again, set the deleteBeforeReplace option.";
  }
  // An alias has no effect on a resource whose own name is in state already, as when the items of a list move up.
  if (ofKind.some((each) => qualifiedName(each) === request.name)) {
    return `${holds} Declare it under that name again. Or hand it over to this resource with ${importOption}, in a \`pulumi up\` without --refresh.`;
  }
  return `${holds} If this is that resource under a new name or parent, give it the aliases option, such as aliases: [{ name: ${quote(holder.name)} }].`;
}
