// The engine shows a provider only the resources that it gets to. It passes over one whose inputs have failed, one that
// depends on a failure, and one that --target leaves out. A constructor runs all the same. So the SDK writes down what the
// program declares, and the provider reads that before a delete.
import { similarityKey } from "../../../cluster/admins/usernames";
import { digest } from "../../../util/digest";
import { ClaimFiles } from "../../claimFiles";

export interface Declaration {
  /** A later declaration with the same number takes this one's place. */
  number: number;
  kind: string;
  /** The resource's name, with its parents' types once they are known. */
  resource: string;
  /** The result of `objectKey`. It is absent for as long as the program does not know the username. */
  object?: string;
}

/** A lookup has failed, so the program may never have reached some of its constructors. */
export interface FailedLookup {
  failedLookup: string;
}

export type DeclarationFiles = ClaimFiles<Declaration | FailedLookup>;

/** Equal for two resources of one kind that may be one object. Only an admin has a name, and that may be secret. */
export const objectKey = (username: unknown): string =>
  digest(typeof username === "string" ? similarityKey(username) : "");

/** The provider's own claims are in the same temporary folder, and it warns if that cannot be used. */
export const declarationFiles = (engineAddress: string): DeclarationFiles =>
  new ClaimFiles(`the program of ${engineAddress}`, () => undefined);
