import { ldapConfiguration } from "../../client/objects";
import { fieldChanged, settingEffect } from "../../cluster/effects";
import type { Difference, Drift } from "../../schema/drift";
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

export function describeDrift({ before, after, declared, wording }: Drift<Inputs, Inputs>): Difference[] {
  if (!after) {
    const effect = settingEffect("ldap", "disable");
    return [{ key: "deleted", effect, findCause: (history) => findChange(history, TURNING_OFF) }];
  }
  const needsPerson = declared.authType === "SearchAndBind" && declared.searchBindPassword === undefined;
  return READABLE_FIELDS.filter((field) => !sameJson(before[field], after[field])).map((field) => ({
    key: field,
    effect: { ...fieldChanged("ldap", wording.field(field)), needsPerson },
    findCause: findSetter(after, field),
  }));
}
