// Pulumi runs its deletes last, after each resource of the program has claimed its object. A claim can still be missing or
// misleading. This file finds those cases, and refuses the delete.
import { ElementError } from "../../client/errors";
import { compareClusters } from "../../cluster/identity";
import type { EnginePolicy } from "../../lifecycle/call";
import { claimantOf, notDeleted, wantedAt } from "../../lifecycle/ownership";
import { MOVE_TO } from "./wording";

export const POLICY: EnginePolicy = {
  isMovingTo: ({ operation }, address) =>
    (operation.clusters.sources.env[MOVE_TO] ?? "").split(",").some((each) => each.trim() === address),

  // The allowlist and the monitor own nothing on the cluster, and no other resource needs them to succeed.
  noteFailure(call, location) {
    if (call.definition.find) call.operation.ownership.noteFailure(call, location);
  },

  checkDelete(call, stored, location) {
    const { ownership, wording } = call.operation;
    const name = claimantOf(call, stored.inputs)?.name;
    if (!name || !call.definition.find) return;

    const onAnyCluster = ownership.claims.onSimilarNames(name);
    const others = wantedAt(onAnyCluster, location);
    const failed = ownership.failureAt(location);
    if (failed && others.length === 0) {
      throw notDeleted(
        failed,
        "has failed, and one that depends on it may declare the same object. Mend that resource, and run again.",
      );
    }

    const importer = others.find(({ cannotCreate, objectId }) => cannotCreate !== undefined && objectId === undefined);
    if (importer) throw notDeleted(importer, `could not make it again: ${importer.cannotCreate ?? ""}`);

    const adopter = onAnyCluster
      .filter(({ isAdopted, objectId }) => isAdopted && objectId === stored.id)
      .find(({ identity }) => identity && compareClusters(identity, location.identity ?? {}) === "unclear");
    if (adopter) {
      throw notDeleted(
        adopter,
        `has adopted what may be the same object, at another address that shows the same certificate. Give the provider's account the reporting access, which tells clusters apart, and run ${wording.repair}.`,
      );
    }

    if (ownership.unavailableReason !== undefined) {
      throw new ElementError(
        `Not deleted, because a resource of another provider may still declare the object. ${ownership.unavailableReason}`,
      );
    }
  },
};
