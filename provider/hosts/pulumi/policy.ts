// Pulumi deletes last, when each resource of the program has made its claim. These are the cases in which a claim may be
// missing or misleading even so, and a delete therefore has to wait.
import { ElementError } from "../../client/errors";
import { compareClusters } from "../../cluster/identity";
import type { EnginePolicy } from "../../lifecycle/call";
import { claimantOf, notDeleted, wantedAt } from "../../lifecycle/ownership";
import { MOVE_TO } from "./wording";

/** Stands for whatever the engine skips, unseen by any provider, because it depends on a resource that has failed. */
const SKIPPED = { label: "", key: "", group: "skipped", traits: [] };

export const POLICY: EnginePolicy = {
  isMovingTo: ({ operation }, address) =>
    (operation.clusters.sources.env[MOVE_TO] ?? "").split(",").some((each) => each.trim() === address),

  // A resource that has no object, such as the allowlist, has nothing to lose and nothing for others to depend on.
  noteFailure({ definition, operation, key, name }, location) {
    if (definition.find) operation.ownership.record({ name: SKIPPED, owner: key, resource: name }, "fail", location);
  },

  checkDelete(call, stored, location) {
    const { ownership, wording } = call.operation;
    const name = claimantOf(call, stored.inputs)?.name;
    if (!name || !call.definition.find) return;

    const onAnyCluster = ownership.claims.onSimilarNames(name);
    const others = wantedAt(onAnyCluster, location);
    const [failed] = wantedAt(ownership.claims.collectedOn(SKIPPED), location);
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
