import type { Difference, Drift } from "../../lifecycle/definition";
import { sameLines } from "../../lifecycle/fields";
import type { Props } from "../../util/json";
import { quote } from "../../util/quote";
import { always, latestCause } from "../causes";
import type { Inputs, State } from "./fields";

const SWITCHES = { EnableIdpAuthentication: always, DisableIdpAuthentication: always };

/** Whether a call names this configuration, by its ID or else by one of the names that it has had. */
function namesConfiguration(params: Props, ...states: State[]): boolean {
  const { idpConfigurationID, idpName } = params;
  return states.some((state) =>
    idpConfigurationID == null ? idpName === state.idpName : idpConfigurationID === state.idpConfigurationId,
  );
}

function findDeletion(before: State): Difference["findCause"] {
  return (calls) =>
    latestCause(calls, { DeleteIdpConfiguration: (params) => namesConfiguration(params, before) }, always);
}

/** Finds the latest call that sent one parameter for this configuration. */
function findSetter(
  before: State,
  after: State,
  parameter: string,
  explains: (sent: unknown) => boolean,
): Difference["findCause"] {
  const relevance = {
    UpdateIdpConfiguration: (params: Props) => namesConfiguration(params, before, after) && Boolean(params[parameter]),
    CreateIdpConfiguration: (params: Props) => params.idpName === after.idpName,
  };
  return (calls) => latestCause(calls, relevance, (params) => explains(params[parameter]));
}

/** Finds the latest call that switched single sign-on, if it left this configuration as it is now. */
function findSwitch(id: string, enabled: boolean): Difference["findCause"] {
  return (calls) =>
    latestCause(calls, SWITCHES, ({ idpConfigurationID = id }, { method }) => {
      if (method === "DisableIdpAuthentication") return !enabled;
      return (idpConfigurationID === id) === enabled;
    });
}

function otherEnabledDrift({ otherEnabled = [], __otherEnabledIds: ids = [] }: State): Difference[] {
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
    add("was made again", (calls) =>
      latestCause(calls, { CreateIdpConfiguration: (params) => params.idpName === after.idpName }, always),
    );
  } else if (before.serviceProviderCertificate !== after.serviceProviderCertificate) {
    add("the cluster's SAML certificate was replaced", findSetter(before, after, "generateNewCertificate", Boolean));
  }
  if (before.idpName !== after.idpName) {
    add(
      "its name was changed",
      findSetter(before, after, "newIdpName", (sent) => sent === after.idpName),
    );
  }
  if (!sameLines(before.idpMetadata, after.idpMetadata)) {
    const explains = (sent: unknown): boolean => typeof sent === "string" && sameLines(sent, after.idpMetadata);
    add("its metadata was changed", findSetter(before, after, "idpMetadata", explains));
  }
  if (before.enabled !== after.enabled) {
    add(`it was turned ${after.enabled ? "on" : "off"}`, findSwitch(after.idpConfigurationId, after.enabled));
  }
  return [...differences, ...otherEnabledDrift(after)];
}
