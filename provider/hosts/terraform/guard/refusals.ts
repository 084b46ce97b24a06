// What the guard says when it fails a plan. Each message ends in its way out.
import { ElementError } from "../../../client/errors";
import type { ClusterObject } from "../../../schema/objects";
import { secretNames, snakeCase, typeName } from "../names";
import type { Need, Removal } from "./planClaims";

export const TARGETED = "A plan with -target or -exclude leaves resources out. Run it without that flag.";

export const TARGETED_DELETE = `${TARGETED} Or delete this resource with \`terraform destroy -target=<address>\`.`;

const movedBlock = (kind: string): string => `

  moved {
    from = ${typeName(kind)}.<old name>
    to   = ${typeName(kind)}.<new name>
  }

`;

export function stillDeclared({ kind, name }: ClusterObject, removal: Removal, need: Need): ElementError {
  const problem = `This plan would delete ${name.label}, which the configuration still declares.`;
  if (removal.action === "evict")
    return new ElementError(
      `${problem} Add the name to the allowlist's usernames. If those are not known until the apply, first apply their source with -target.`,
    );
  if (need.action === "keep") {
    return new ElementError(
      `${problem} Two resources in state stand for it. Forget the old one with \`terraform state rm <address>\`.`,
    );
  }
  return new ElementError(
    `${problem} If its resource has a new name, key or module, say so with this block, and do not import it:${movedBlock(kind)}If an item has left a list under count, use for_each. To delete the object and make it again, use two applies. If the old resource is a deposed object, forget it with \`terraform state rm <address>\`.`,
  );
}

export function cannotTell({ name }: ClusterObject, reason: string): ElementError {
  return new ElementError(
    `This plan would delete ${name.label}, and the provider cannot tell whether the configuration still declares it. ${reason}`,
  );
}

export function mayBeDeclared(object: ClusterObject, removal: Removal): ElementError {
  const doubt = "Another provider block declares that name, and may lead to the same cluster.";
  const advice =
    removal.action === "evict"
      ? "Give the provider's account the reporting access, which tells clusters apart."
      : `If it does, say so with this block:${movedBlock(object.kind)}If it is another cluster, delete in one apply and add in the next.`;
  return cannotTell(object, `${doubt} ${advice}`);
}

export function mayBeUnchanged(object: ClusterObject, fields: string[]): ElementError {
  const unknown = fields.map(snakeCase).join(" and ");
  return cannotTell(object, `Only the apply will tell its ${unknown}. Apply the source of that first, with -target.`);
}

/** This message names no object, because the process that gives it may not be the one that plans the delete. */
export function mayBeRenamed(kind: string): ElementError {
  return new ElementError(
    `This plan would delete an ${typeName(kind)} and add one whose name is not known until the apply, so the two may be the same. Apply the source of that name first, with -target.`,
  );
}

export function plannedElsewhere(cluster = "no cluster"): ElementError {
  return new ElementError(
    `The saved plan was made for another cluster, and the provider's settings now name ${cluster}, so this was not created. Set the ELEMENTSW_* variables as they were for the plan, and make a new plan.`,
  );
}

export function importDiffers(fields: string[]): ElementError {
  return new ElementError(
    `The imported object and the configuration differ in ${fields.map(snakeCase).join(" and ")}, so an apply would delete the object. Correct the import block or the resource.`,
  );
}

export function cannotReadPlan(): ElementError {
  return new ElementError(
    "Not deleted, because the provider cannot read the saved plan, and another resource in it may stand for the same object. Run `terraform apply` without a saved plan.",
  );
}

export function mayBeRotated(label: string, field: string): ElementError {
  const { value, version } = secretNames(field);
  return new ElementError(
    `${label} was not changed, because ${value} does not log in, and the provider cannot see whether the plan was to send it. The password may have been rotated since. To send it, set or raise ${version}, and plan again. If the plan is encrypted, you can also apply without a saved plan.`,
  );
}
