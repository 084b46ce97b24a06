import { ldapConfiguration } from "../../client/objects";
import type { Difference, Drift } from "../../schema/definition";
import { sameJson } from "../../util/json";
import { findChange } from "../causes";
import { type Inputs, READABLE_FIELDS } from "./fields";
import { toInputs } from "./settings";

function findSetter(after: Inputs, field: keyof Inputs): Difference["findCause"] {
  return (history) => {
    const calls = history.calls.map((call) => {
      if (call.method !== "EnableLdapAuthentication") return call;
      // Parameters that cannot be read are as good as hidden.
      return { ...call, params: call.params && ldapConfiguration.safeParse({ ...call.params, enabled: true }).data };
    });
    return findChange(
      { ...history, calls },
      {
        EnableLdapAuthentication: (sent) =>
          sameJson(toInputs(ldapConfiguration.parse(sent), after)[field], after[field]),
        DisableLdapAuthentication: () => false,
      },
    );
  };
}

const TURNING_OFF = { EnableLdapAuthentication: () => false, DisableLdapAuthentication: () => true };

export function describeDrift({ before, after }: Drift<Inputs, Inputs>): Difference[] {
  if (!after) return [{ text: "LDAP was turned off", findCause: (history) => findChange(history, TURNING_OFF) }];
  return READABLE_FIELDS.filter((field) => !sameJson(before[field], after[field])).map((field) => ({
    text: (nameOf) => `its setting ${nameOf(field)} was changed`,
    findCause: findSetter(after, field),
  }));
}
