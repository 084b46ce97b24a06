import { ldapConfiguration } from "../../client/objects";
import type { LoggedCall } from "../../cluster/eventLog";
import type { Difference, Drift } from "../../lifecycle/definition";
import { sameJson } from "../../util/json";
import { type Inputs, READABLE_FIELDS } from "./fields";
import { toInputs } from "./settings";

const ENABLE = "EnableLdapAuthentication";
const DISABLE = "DisableLdapAuthentication";

const ldapWrites = (calls: LoggedCall[]): LoggedCall[] =>
  calls.filter(({ method }) => [ENABLE, DISABLE].includes(method));

/**
 * The call that gave a setting its present value. Every write sends all the settings, so someone who later changed
 * another setting has sent this value too, and is not its author.
 */
function findSetter(calls: LoggedCall[], after: Inputs, field: keyof Inputs): LoggedCall | undefined {
  let setter: LoggedCall | undefined;
  for (const call of ldapWrites(calls)) {
    if (call.method === DISABLE) break;
    const sent = call.params && ldapConfiguration.safeParse({ ...call.params, enabled: true }).data;
    if (!sent) return undefined;
    if (!sameJson(toInputs(sent, after)[field], after[field])) break;
    setter = call;
  }
  return setter;
}

function findDisabler(calls: LoggedCall[]): LoggedCall | undefined {
  const [latest] = ldapWrites(calls);
  return latest?.method === DISABLE ? latest : undefined;
}

export function describeDrift({ before, after }: Drift<Inputs, Inputs>): Difference[] {
  if (!after) return [{ text: "LDAP was turned off", findCause: findDisabler }];
  return READABLE_FIELDS.filter((field) => !sameJson(before[field], after[field])).map((field) => ({
    text: `its setting ${field} was changed`,
    findCause: (calls) => findSetter(calls, after, field),
  }));
}
