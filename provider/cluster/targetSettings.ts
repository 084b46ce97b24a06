import { ElementError } from "../client/errors";
import { cached } from "../util/cached";
import { digest } from "../util/digest";
import { UNKNOWN } from "../util/json";
import { quote } from "../util/quote";
import { DEFAULT_CLUSTER } from "./change";
import { SettingError } from "./errors";
import { certificateDigest, type PartialIdentity } from "./identity";
import { type PartialSettings, partialSettings, trustSource } from "./settings/resolve";
import type { Sources, Target } from "./settings/sources";
import { acceptedBy, type Trust } from "./trust";

export const keyOf = ({ cluster, connection }: Target): string => JSON.stringify([cluster, connection]);

const isDefault = ({ cluster, connection }: Target): boolean => cluster == null && connection == null;

/** What the settings say of each target's cluster. Nothing here makes a request, so a plan can use all of it. */
export class TargetSettings {
  private readonly settings = new Map<string, PartialSettings>();
  private readonly trusts = new Map<string, Trust | undefined>();
  private readonly expectations = new Map<string, PartialIdentity>();

  constructor(private readonly sources: Sources) {}

  /** What the settings say of the target's identity. It fails if they are not valid. */
  expectedIdentity(target: Target): PartialIdentity {
    return cached(this.expectations, keyOf(target), () => {
      const { endpoint, fingerprint } = this.settingsOf(target);
      const address = endpoint && digest(endpoint.address);
      const certificates = fingerprint?.map(certificateDigest) ?? [];
      return certificates.length > 1 ? { address, certificates } : { address, certificate: certificates[0] };
    });
  }

  /** The account that the settings name for the target, if they name one. */
  expectedLogin(target: Target): string | undefined {
    return this.validSettingsOf(target).username;
  }

  /** Which certificates the settings accept for the target, if they are known. */
  expectedTrust(target: Target): Trust | undefined {
    return cached(this.trusts, keyOf(target), () => {
      const source = trustSource(target, this.sources);
      const settings = this.settingsOf(target);
      const accepts = acceptedBy(settings);
      // A plan needs no settings at all, and their absence says nothing of those that the apply will have.
      if (!settings.endpoint && accepts.length === 0) return undefined;
      return source && (source === "variables" ? { accepts, isFromVariables: true } : { accepts });
    });
  }

  /** The address that the settings give for the target, if they give one. */
  addressOf(target: Target): string | undefined {
    return this.validSettingsOf(target).endpoint?.address;
  }

  /** A short name for the target's cluster: the one that the user gave it, or else its address. Two clusters may share a name. */
  nameOf(target: Target): string {
    const name = this.givenNameOf(target) ?? this.addressOf(target);
    return name ?? (isDefault(target) ? DEFAULT_CLUSTER : "a cluster that is not yet known");
  }

  /** The target's cluster in words, as far as the settings tell. */
  describe(target: Target): string | undefined {
    const [name, address] = [this.givenNameOf(target), this.addressOf(target)];
    if (name === undefined) return address;
    return address === undefined ? quote(name) : `${quote(name)} at ${address}`;
  }

  /** The setting `name`, or else the name by which the program picks the cluster or its provider. */
  private givenNameOf(target: Target): string | undefined {
    const { cluster } = target;
    const key = typeof cluster === "string" && cluster !== UNKNOWN ? cluster : undefined;
    const fallback = isDefault(target) ? this.sources.provider : key;
    try {
      return this.settingsOf(target).name ?? fallback;
    } catch (error) {
      // State may name a cluster that the settings no longer have.
      if (error instanceof ElementError) return fallback;
      throw error;
    }
  }

  private settingsOf(target: Target): PartialSettings {
    return cached(this.settings, keyOf(target), () => partialSettings(target, this.sources));
  }

  /** State may hold settings that are no longer valid. A plan must still be able to name their cluster, and to replace them. */
  private validSettingsOf(target: Target): PartialSettings {
    try {
      return this.settingsOf(target);
    } catch (error) {
      if (error instanceof SettingError) return {};
      throw error;
    }
  }
}
