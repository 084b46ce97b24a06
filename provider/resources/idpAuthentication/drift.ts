import { fieldChanged, settingEffect } from "../../cluster/effects";
import { nameIn } from "../../cluster/words";
import type { Difference, Drift } from "../../schema/drift";
import type { Props } from "../../util/json";
import { type Effects, findChange, findLatest, since } from "../causes";
import type { Inputs, State } from "./fields";
import { sameMetadata } from "./metadata";

/** Whether a call names this configuration, by its ID or else by one of the names that it has had. */
function namesConfiguration(params: Props, ...states: State[]): boolean {
  const { idpConfigurationID, idpName } = params;
  return states.some((state) =>
    idpConfigurationID == null ? idpName === state.idpName : idpConfigurationID === state.idpConfigurationId,
  );
}

function findDeletion(before: State): Difference["findCause"] {
  return ({ calls }) => findLatest(calls, "DeleteIdpConfiguration", (params) => namesConfiguration(params, before));
}

/** Finds the call that changed what one parameter sets for this configuration. */
function findSetter(
  before: State,
  after: State,
  parameter: "newIdpName" | "idpMetadata",
  explains: (sent: unknown) => boolean,
): Difference["findCause"] {
  return (history) => {
    const sinceMade = since(
      history,
      ({ method, params }) => method === "CreateIdpConfiguration" && params?.idpName === after.idpName,
    );
    const wasMadeAgain = after.previousIdpConfigurationId !== undefined;
    const call = findChange(sinceMade, {
      UpdateIdpConfiguration: (params) =>
        namesConfiguration(params, before, after) && params[parameter] ? explains(params[parameter]) : undefined,
      CreateIdpConfiguration: (params) => (params.idpName === after.idpName ? explains(params[parameter]) : undefined),
    });
    return call?.method === "UpdateIdpConfiguration" || wasMadeAgain ? call : undefined;
  };
}

/** The certificate is the cluster's, so an update of any configuration can replace it. */
const findCertificateChange: Difference["findCause"] = ({ calls }) =>
  findLatest(calls, "UpdateIdpConfiguration", ({ generateNewCertificate }) => generateNewCertificate === true);

/** Finds the call that switched this configuration. No document says whether enabling another one turns it off. */
function findSwitch(id: string | undefined, enabled: boolean): Difference["findCause"] {
  const reading = (effectOfAnother: boolean | undefined): Effects => ({
    EnableIdpAuthentication: ({ idpConfigurationID = id }) => (idpConfigurationID === id ? enabled : effectOfAnother),
    DisableIdpAuthentication: () => !enabled,
  });
  return (history) => findChange(history, reading(!enabled), reading(undefined));
}

function otherEnabledDrift({ otherEnabled = [], otherEnabledIds: ids = [] }: State): Difference[] {
  return otherEnabled.map((name, index) => ({
    key: `otherEnabled ${name}`,
    effect: { ...settingEffect("signOn", "enable"), objects: ["for another configuration", nameIn(name)] },
    findCause: findSwitch(ids[index], true),
  }));
}

export function describeDrift({ before, after, wording: { field } }: Drift<Inputs, State>): Difference[] {
  // The configuration was never known to exist, so nothing can have drifted.
  if (before.idpConfigurationId === undefined) return [];
  // A repair does not turn sign-on on with a certificate that the identity provider has not been given.
  const needsPerson = after ? after.newCertificate === true : before.enabled;
  const removal = { ...settingEffect("signOn", "remove"), needsPerson };
  if (!after) return [{ key: "deleted", effect: removal, findCause: findDeletion(before) }];
  const differences: Difference[] = [];
  const add = (key: string, effect: Difference["effect"], findCause: Difference["findCause"]): number =>
    differences.push({ key, effect, findCause });

  if (after.previousIdpConfigurationId !== undefined) {
    add("deleted", removal, findDeletion({ ...before, idpConfigurationId: after.previousIdpConfigurationId }));
    add("remade", { ...settingEffect("signOn", "add"), needsPerson }, ({ calls }) =>
      findLatest(calls, "CreateIdpConfiguration", (params) => params.idpName === after.idpName),
    );
  } else if (before.serviceProviderCertificate !== after.serviceProviderCertificate) {
    const effect = { ...fieldChanged("signOn", "the cluster's SAML certificate"), needsPerson: true };
    add("serviceProviderCertificate", effect, findCertificateChange);
  }
  if (before.idpName !== after.idpName) {
    const findCause = findSetter(before, after, "newIdpName", (sent) => sent === after.idpName);
    add("idpName", fieldChanged("signOn", field("idpName")), findCause);
  }
  if (!sameMetadata(before.idpMetadata, after.idpMetadata)) {
    const explains = (sent: unknown): boolean => typeof sent === "string" && sameMetadata(sent, after.idpMetadata);
    const findCause = findSetter(before, after, "idpMetadata", explains);
    add("idpMetadata", fieldChanged("signOn", field("idpMetadata")), findCause);
  }
  if (before.enabled !== after.enabled) {
    const effect = { ...settingEffect("signOn", after.enabled ? "enable" : "disable"), needsPerson };
    add(after.enabled ? "enabled" : "disabled", effect, findSwitch(after.idpConfigurationId, after.enabled));
  }
  return [...differences, ...otherEnabledDrift(after)];
}
