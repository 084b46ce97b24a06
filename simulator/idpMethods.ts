import { randomUUID } from "node:crypto";
import * as z from "zod";
import { makeCertificate } from "./certificate";
import type { Cluster } from "./cluster";
import { type Method, method } from "./method";
import { Refusal } from "./refusal";
import type { SimulatedIdp } from "./types";

const which = { idpConfigurationID: z.string().optional(), idpName: z.string().optional() };

type Which = z.output<z.ZodObject<typeof which>>;

const matching = ({ idpConfigurations }: Cluster, { idpConfigurationID, idpName }: Which): SimulatedIdp[] =>
  idpConfigurations.filter(
    (each) =>
      (idpConfigurationID ?? each.idpConfigurationID) === each.idpConfigurationID &&
      (idpName ?? each.idpName) === each.idpName,
  );

function theOne(cluster: Cluster, params: Which): SimulatedIdp {
  const [found, another] = matching(cluster, params);
  if (found && !another) return found;
  throw cluster.refusal("xIdpConfigurationNotFound", "The parameters do not name one IdP configuration.");
}

function checkNameIsFree(cluster: Cluster, idpName: string): void {
  if (matching(cluster, { idpName }).length > 0) throw cluster.refusal("xDuplicateIdpName", "The name is taken.");
}

const storedMetadata = ({ quirks }: Cluster, text: string): string =>
  quirks.idpLineEnds === "crlf" ? text.replace(/\r?\n/g, "\r\n") : text;

function present(cluster: Cluster, configuration: SimulatedIdp): object {
  cluster.samlCertificate ??= makeCertificate(false).cert;
  const spMetadataUrl = "https://127.0.0.1:443/auth/ui/saml2";
  return { ...configuration, serviceProviderCertificate: cluster.samlCertificate, spMetadataUrl };
}

export const idpMethods: Record<string, Method> = {
  ListIdpConfigurations: method(
    "12.0",
    "administrator",
    { ...which, enabledOnly: z.boolean().optional() },
    (params, { cluster }) => ({
      idpConfigInfos: matching(cluster, params)
        .filter(({ enabled }) => enabled || !params.enabledOnly)
        .map((each) => present(cluster, each)),
    }),
  ),

  CreateIdpConfiguration: method(
    "12.0",
    "administrator",
    { idpName: z.string().min(1), idpMetadata: z.string().min(1) },
    ({ idpName, idpMetadata }, { cluster }) => {
      checkNameIsFree(cluster, idpName);
      const created = {
        idpConfigurationID: randomUUID(),
        idpName,
        idpMetadata: storedMetadata(cluster, idpMetadata),
        enabled: false,
      };
      cluster.idpConfigurations.push(created);
      return { idpConfigInfo: present(cluster, created) };
    },
  ),

  UpdateIdpConfiguration: method(
    "12.0",
    "administrator",
    {
      ...which,
      newIdpName: z.string().optional(),
      idpMetadata: z.string().optional(),
      generateNewCertificate: z.boolean().optional(),
    },
    (params, { cluster }) => {
      const configuration = theOne(cluster, params);
      const { newIdpName = configuration.idpName, idpMetadata = configuration.idpMetadata } = params;
      if (newIdpName !== configuration.idpName) checkNameIsFree(cluster, newIdpName);
      Object.assign(configuration, { idpName: newIdpName, idpMetadata: storedMetadata(cluster, idpMetadata) });
      if (params.generateNewCertificate) cluster.samlCertificate = undefined;
      return { idpConfigInfo: present(cluster, configuration) };
    },
  ),

  DeleteIdpConfiguration: method("12.0", "administrator", which, (params, { cluster }) => {
    const { idpConfigurations: all, quirks } = cluster;
    const configuration = theOne(cluster, params);
    if (configuration.enabled && !quirks.idpDeleteWhileEnabled) {
      throw new Refusal("xAPINotPermitted", "An enabled configuration cannot be deleted.");
    }
    all.splice(all.indexOf(configuration), 1);
    if (all.length === 0) cluster.samlCertificate = undefined;
    return {};
  }),

  EnableIdpAuthentication: method(
    "12.0",
    "administrator",
    { idpConfigurationID: which.idpConfigurationID },
    (params, { cluster }) => {
      const configuration = theOne(cluster, params);
      if (cluster.quirks.idpEnableIsExclusive) for (const each of cluster.idpConfigurations) each.enabled = false;
      configuration.enabled = true;
      cluster.endSessions();
      return {};
    },
  ),

  DisableIdpAuthentication: method("12.0", "administrator", {}, (_, { cluster }) => {
    for (const each of cluster.idpConfigurations) each.enabled = false;
    cluster.endSessions();
    return {};
  }),

  GetIdpAuthenticationState: method("12.0", "administrator", {}, (_, { cluster }) => ({
    enabled: cluster.idpConfigurations.some(({ enabled }) => enabled),
  })),
};
