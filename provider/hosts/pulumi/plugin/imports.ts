// The engine saves what the `import` option reads before it compares that with the program. A preview stops a wrong ID in time,
// but `up --skip-preview` leaves someone else's object in state, and the next `up` would delete it.
import type { Props } from "../../../util/json";
import type { CliCommand } from "../cliCommand";

/** Marks the inputs that such an import has read, until the engine saves the program's in their place. It is a stored format. */
export const UNDECLARED = "__undeclared";

/** The imports of one run. */
export class Imports {
  /** By URN, the inputs that an import has read. The check that follows gets no old inputs from the engine. */
  readonly inputs = new Map<string, Props>();

  /** Without an engine, there is no command to find. */
  constructor(private readonly findCommand?: () => CliCommand | undefined) {}

  /**
   * Whether this resource's import gets the mark. It then needs an update even if nothing differs, because otherwise the
   * engine would keep the mark, and a later delete would leave the object on the cluster.
   */
  isMarked(urn: string): boolean {
    if (!this.findCommand || !this.inputs.has(urn)) return false;
    return this.findCommand()?.skipsPreview ?? true;
  }
}
