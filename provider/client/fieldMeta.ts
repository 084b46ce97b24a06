import type { Wording } from "./wording";

/** What a field's declaration says beside its rule, through zod's `.meta()`. Every field also has a `description`. */
declare module "zod" {
  interface GlobalMeta {
    /** The value is always kept secret, whether or not the program marks it. */
    secret?: boolean;
    /** For a secret: the input that says whether a read tries the value on the cluster. */
    verifiedIf?: string;
    /** For a secret: every write to the object has to carry it. */
    sentWithEveryWrite?: boolean;
    /** The equality of two values, where it is not that of JSON. */
    same?: (a: never, b: never) => boolean;
    /** The field does not decide who can log in, so little is lost if a program ignores its changes. */
    minor?: boolean;
    /** For what a refresh adds to the state: a value here counts as a change, until an update empties it. */
    finding?: boolean;
    /** For a finding: an update may leave something in it. */
    outlastsUpdate?: boolean;
    /** For an output: the time can change it, so a plan gets it from the resource's `outputsAt`. */
    followsTime?: boolean;
    /** The input that this value gives away, and whose secrecy it therefore shares. */
    derivedFrom?: string;
    /** For private data: a plan shows it by its name. */
    shown?: boolean;
    /** The message for a value that fails a rule which has no message of its own. It follows the field's name. */
    invalid?: (wording: Wording) => string;
    /** The name of the field's enum or object type, in the SDK and in the plugin's schema. */
    typeName?: string;
    /** The description of the type that `typeName` names. */
    typeDescription?: string;
    /** The documented values of a text field that takes other values too. */
    knownValues?: readonly string[];
    /** For a text: a host whose schema has unions also takes a list of texts. */
    orList?: boolean;
    /** The environment variables that a setting falls back on, in order. */
    variables?: string[];
  }
}
