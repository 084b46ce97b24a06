import { ApiError, ElementError } from "../../provider/client/errors";
import type { Params } from "../../provider/client/methods";
import type { Connector } from "../clusters/connector";

/** Has a running simulator carry out a call under another user's name. A real cluster refuses it and changes nothing. */
export async function callByHand(connector: Connector, call: Params["SimulateCall"]): Promise<void> {
  const client = connector.client();
  await client.callOnce("SimulateCall", call).catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.errorName !== "xUnknownAPIMethod") throw error;
    throw new ElementError(`${error.message} Check the method's name, and that ELEMENTSW_SERVER names the simulator.`);
  });
}
