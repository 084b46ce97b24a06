// The engine calls a dynamic resource's adoption a create, so the provider says what it is: once for the whole run.
import type { Operation } from "../../../lifecycle/call";
import type { Log } from "../../../lifecycle/messages";
import { pluralize } from "../../../util/pluralize";

export class AdoptionNotes {
  /** The keys of the resources that a preview has found to be adoptions. */
  readonly planned = new Set<string>();
  /** The keys of the resources that have adopted their objects. */
  readonly done = new Set<string>();

  constructor(operation: Operation, log: Log) {
    operation.atEnd(() => {
      const [planned, done] = [this.planned.size, this.done.size];
      if (planned > 0)
        log("info", `The plan says create for ${pluralize(planned, "resource")} that \`up\` will adopt instead.`);
      if (done > 0) log("info", `Adopted ${pluralize(done, "object")} and changed nothing there.`);
    });
  }
}
