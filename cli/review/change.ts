// A change as the review holds it until it is printed.
import type { JournalChange } from "../../provider/lifecycle/journal";

export interface ReviewChange extends JournalChange {
  /** The resource that has told of it. */
  resource?: { kind: string; name?: string };
}
