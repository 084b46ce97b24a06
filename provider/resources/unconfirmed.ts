// The reply to a create can be lost while the cluster goes down. State then has the object as it was sent, under an ID that
// says so, and the next run finds out whether it was made.
import { ElementError, isRefusal } from "../client/errors";
import type { Context } from "../schema/context";
import { UNCONFIRMED_ID } from "../schema/definition";
import type { Live } from "../schema/objects";

export const isUnconfirmed = ({ id }: Live<unknown>): boolean => id === UNCONFIRMED_ID;

/** Runs the write of a create. Unless the cluster refuses it, state has `sent` until the create records something better. */
export async function sendCreate<State, Result>(
  { cluster, record }: Context<State>,
  sent: State,
  write: () => Promise<Result>,
): Promise<Result> {
  const unconfirmed = { id: UNCONFIRMED_ID, state: sent };
  try {
    const result = await write();
    record(unconfirmed);
    return result;
  } catch (error) {
    if (!(error instanceof ElementError) || isRefusal(error)) throw error;
    record(unconfirmed);
    const { apply, program } = cluster.wording;
    throw new ElementError(
      `${error.message} The change may have been made. The next ${apply} finishes it, or undoes it if the ${program} no longer has this resource.`,
      { cause: error },
    );
  }
}
