import type { Difference, Drift } from "../../schema/definition";
import type { Props } from "../../util/json";
import { quote } from "../../util/quote";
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
function findSwitch(id: string, enabled: boolean): Difference["findCause"] {
  const reading = (effectOfAnother: boolean | undefined): Effects => ({
    EnableIdpAuthentication: ({ idpConfigurationID = id }) => (idpConfigurationID === id ? enabled : effectOfAnother),
    DisableIdpAuthentication: () => !enabled,
  });
  return (history) => findChange(history, reading(!enabled), reading(undefined));
}

function otherEnabledDrift({ otherEnabled = [], otherEnabledIds: ids = [] }: State): Difference[] {
  return otherEnabled.map((name, index) => ({
    text: `another configuration, ${quote(name)}, is enabled`,
    findCause: findSwitch(ids[index] ?? "", true),
  }));
}

export function describeDrift({ before, after }: Drift<Inputs, State>): Difference[] {
  if (!after) return [{ text: "was deleted", findCause: findDeletion(before) }];
  const differences: Difference[] = [];
  const add = (text: string, findCause: Difference["findCause"]): number => differences.push({ text, findCause });

  if (after.previousIdpConfigurationId !== undefined) {
    add("was deleted", findDeletion({ ...before, idpConfigurationId: after.previousIdpConfigurationId }));
    add("was made again", ({ calls }) =>
      findLatest(calls, "CreateIdpConfiguration", (params) => params.idpName === after.idpName),
    );
  } else if (before.serviceProviderCertificate !== after.serviceProviderCertificate) {
    add("the cluster's SAML certificate was replaced", findCertificateChange);
  }
  if (before.idpName !== after.idpName) {
    add(
      "its name was changed",
      findSetter(before, after, "newIdpName", (sent) => sent === after.idpName),
    );
  }
  if (!sameMetadata(before.idpMetadata, after.idpMetadata)) {
    const explains = (sent: unknown): boolean => typeof sent === "string" && sameMetadata(sent, after.idpMetadata);
    add("its metadata was changed", findSetter(before, after, "idpMetadata", explains));
  }
  if (before.enabled !== after.enabled) {
    add(`it was turned ${after.enabled ? "on" : "off"}`, findSwitch(after.idpConfigurationId, after.enabled));
  }
  return [...differences, ...otherEnabledDrift(after)];
}
