import * as z from "zod";
import type { Wording } from "../../client/wording";
import type { CheckContext } from "../../schema/context";
import { boolean, nonEmptyText } from "../../schema/fields";
import type { Draft } from "../../schema/objects";
import { isGarbled } from "../../schema/validate";
import { UNKNOWN } from "../../util/json";
import { metadataProblem, sameMetadata, tidyMetadata } from "./metadata";

const looksLikeLocation = (text: string): boolean => /^(https?:\/\/\S+|[^<\n]*\.xml)$/i.test(text.trim());

export const inputs = z.object({
  idpName: nonEmptyText.meta({ description: "The cluster's name for the identity provider." }),
  idpMetadata: nonEmptyText
    .refine((text) => !looksLikeLocation(text))
    .transform(tidyMetadata)
    .meta({
      description: "The identity provider's SAML metadata, as XML. Line ends never count as a change.",
      invalid: ({ fileReader }) =>
        `must be the XML itself, and not its path or its URL. Read its file with ${fileReader("idpMetadata")}.`,
      same: sameMetadata,
    }),
  enabled: boolean.meta({
    description:
      "Whether logins to the UI go through the identity provider. A cluster's first configuration must be applied with `false` first. Turning it on is refused unless an IdP admin has `administrator`.",
  }),
});

export const outputs = z.object({
  idpConfigurationId: z
    .string()
    .meta({ description: "The cluster's ID for the configuration, and the resource's ID." }),
  spMetadataUrl: z.string().meta({ description: "Where the identity provider gets the cluster's own SAML metadata." }),
  serviceProviderCertificate: z.string().meta({ description: "The cluster's SAML certificate, as PEM text." }),
});

const shownFinding = { finding: true, shown: true };

export const privateData = z.object({
  /** Set by a refresh to the names of the other configurations that are enabled. */
  otherEnabled: z.array(z.string()).optional().meta(shownFinding),
  /** The ID of each of `otherEnabled`. */
  otherEnabledIds: z.array(z.string()).optional(),
  /** Set by an import to the names of the other configurations that are enabled. It lasts until a refresh finds none. */
  inUseAtImport: z.array(z.string()).optional(),
  /** Set by a refresh that found the configuration deleted and made again. */
  previousIdpConfigurationId: z.string().optional().meta(shownFinding),
  /** Set when drift has left sign-on off and the cluster with a new SAML certificate, which the IdP may not trust. */
  newCertificate: z.boolean().optional().meta(shownFinding),
});

export type Inputs = z.output<typeof inputs>;
/** It has no outputs while the outcome of its create is unknown. */
export type State = Inputs & Partial<z.output<typeof outputs>> & z.output<typeof privateData>;

export const LOGS_OUT = "which logs everyone out of the cluster's UI.";

export function check(
  { idpMetadata = "", enabled }: Draft<Inputs>,
  { olds, importing, fail }: CheckContext<Inputs>,
): void {
  // The metadata is checked only if a write leaves sign-on enabled. While sign-on is off, it may be a placeholder.
  const isWritten = olds ? enabled !== olds.enabled || !sameMetadata(idpMetadata, olds.idpMetadata ?? "") : !importing;
  const isReadable = idpMetadata !== UNKNOWN && !isGarbled(idpMetadata);
  const problem = isWritten && enabled === true && isReadable ? metadataProblem(idpMetadata) : undefined;
  if (problem !== undefined) fail("idpMetadata", problem);
}

export const stepsToTrust = ({ assign, field }: Wording): string =>
  `Apply ${assign("enabled", "false")}, give the output ${field("spMetadataUrl")} to the identity provider, and then set ${assign("enabled", "true")} again.`;

export const mustTrust = (wording: Wording): string =>
  `The cluster has a new SAML certificate, and nobody could log in to the UI until the identity provider trusts it. ${stepsToTrust(wording)}`;
