// Pulumi tells a dynamic provider less than it tells a plugin, so the SDK passes the rest among the inputs. These names
// are in users' state, and so they are a stored format.
import { omit, type Props } from "../../../util/json";

export interface HiddenInputs {
  /** The source of the stub. */
  __provider?: string;
  /** The resource's name, with its parents' types. */
  __resource?: string;
  /** The `import` option, which would crash Pulumi's host. */
  __import?: string;
  /** The `ignoreChanges` option. */
  __ignoreChanges?: string[];
  /** The properties that are secret because the program marks them. The host passes plain values only. */
  __secrets?: string[];
  /** Set in a real `up`, when a diff may ask a cluster who it is. It is not stored. */
  __applying?: boolean;
  /** The stack, as `organisation/project/name`. It is set in a real `up`. */
  __stack?: string;
}

/** The hidden inputs that the outputs repeat, because a refresh and a delete see outputs alone. */
export const STORED_INPUTS = ["__resource", "__import", "__ignoreChanges", "__secrets", "__stack"];

const HIDDEN_INPUTS = [...STORED_INPUTS, "__provider", "__applying"];

export type HostProps = Props & HiddenInputs;

export const visible = (props: HostProps): Props => omit(props, HIDDEN_INPUTS);
