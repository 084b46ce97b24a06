import type { Identity } from "../cluster/identity";
import type { Target } from "../cluster/settings";
import type { Props } from "../util/json";

// These names are in users' state, so they are a stored format. The engine hides names that start with `__`.

/** What every resource's inputs carry beside its own fields. */
export interface InputEnvelope extends Target, Props {
  __provider?: string;
  /** The resource's name, with its parents' types. The engine does not tell a dynamic provider. */
  __resource?: string;
  /** The `import` option, which the engine cannot pass to a dynamic provider. */
  __import?: string;
  /** Set in a real `up`, when `diff` may ask a cluster who it is. `check` takes it out again. */
  __applying?: boolean;
}

/** What every resource's outputs carry beside its own fields. */
export interface OutputEnvelope extends InputEnvelope {
  __cluster: Identity;
  /** Tells apart two resources in state that stand for one object, as after a rename or a replacement. */
  __instance?: string;
}

/** The inputs that outputs repeat, since `read` and `delete` see outputs alone. */
export const CARRIED = ["cluster", "connection", "__resource", "__import"];

const INPUT_ENVELOPE = [...CARRIED, "__provider", "__applying"];
const OUTPUT_ENVELOPE = [...CARRIED, "__provider", "__cluster", "__instance"];

const without = (props: Props, keys: string[]): Props =>
  Object.fromEntries(Object.entries(props).filter(([key]) => !keys.includes(key)));

export const ownInputs = (props: InputEnvelope): Props => without(props, INPUT_ENVELOPE);

export const ownOutputs = (props: Props): Props => without(props, OUTPUT_ENVELOPE);
