import { ElementError } from "../client/errors";

/** A create found its object on the cluster already. The lifecycle adds what the user can do about that. */
export class AlreadyExistsError extends ElementError {
  constructor(
    message: string,
    /** The object's ID, which the `import` option takes. */
    readonly objectId: string,
  ) {
    super(message);
  }
}

/** One of a cluster's settings is wrong. */
export class SettingError extends ElementError {
  constructor(
    message: string,
    /** The setting's key. It is for finding its line, and may not be safe to print. */
    readonly key: string,
  ) {
    super(message);
  }
}
