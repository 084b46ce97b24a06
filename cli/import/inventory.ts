import { ignoreDenial } from "../../provider/client/errors";
import type { Admin, IdpConfiguration } from "../../provider/client/objects";
import type { Wording } from "../../provider/client/wording";
import { storable } from "../../provider/cluster/admins/attributes";
import { mayBeElementsOwn, PRIMARY_ID } from "../../provider/cluster/admins/builtIn";
import type { Cluster } from "../../provider/cluster/cluster";
import type { Identity } from "../../provider/cluster/identity";
import { endOfLog } from "../../provider/resources/accessMonitor/times";
import { clusterAdmin } from "../../provider/resources/clusterAdmin";
import { idpAuthentication } from "../../provider/resources/idpAuthentication";
import { tidyMetadata } from "../../provider/resources/idpAuthentication/metadata";
import { LDAP_ID, ldapAuthentication } from "../../provider/resources/ldapAuthentication";
import { toInputs } from "../../provider/resources/ldapAuthentication/settings";
import { BANNER_ID, loginBanner } from "../../provider/resources/loginBanner";
import type { Definition } from "../../provider/schema/definition";
import { isGarbled, validate } from "../../provider/schema/validate";
import { digest } from "../../provider/util/digest";
import { type Props, sameJson, withoutUndefined } from "../../provider/util/json";
import { withUnixLineEnds } from "../../provider/util/lineEnds";
import { quote } from "../../provider/util/quote";
import type { Connector } from "../clusters/connector";
import { declareEndDate, type EndDateRules, endDateRules } from "./endDates";
import { type ExportedSettings, exportSettings } from "./exportedSettings";

/** An object on the cluster, as the resource that would adopt it. */
export interface Adoptable {
  kind: string;
  name: string;
  /** What the `import` option takes. */
  id: string;
  inputs: Props;
  /** What the reader of a program should know about the resource. */
  note?: string;
  /** Whether an allowlist can name this account. */
  canBeListed?: boolean;
}

/** The engine that a program is for. */
export interface Engine {
  wording: Wording;
  /** Whether an adoption sees the program's inputs. Any other reads an end date as an attribute, and would plan an update. */
  adoptsEndDates: boolean;
}

const DENIED = "this account may not read it.";

const LOOKALIKE =
  "it is named as one of Element's own, but the cluster does not confirm that. Find out who made it, and then remove it or put it on the allowlist.";

const PRIMARY_NOTE = "The primary admin. Its access is fixed, and it is never deleted.";

const MAX_NAME_LENGTH = 48;

/** The part of a username that identifies it: the first value of a distinguished name, or the value of a SAML attribute. */
function slug(username: string): string {
  const value = /^[^=,]+=((?:\\.|[^,])+)/.exec(username)?.[1] ?? username;
  const words = value.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["unnamed"];
  return Array.from(words.join("-")).slice(0, MAX_NAME_LENGTH).join("").replace(/-$/, "");
}

/**
 * The name of an admin's resource. It depends on that account alone, so a later import gives the same name whichever
 * accounts have come and gone. A plain local name is used as it is. Any other gets a digest, which keeps it unique.
 */
function resourceName({ username, authMethod }: Admin): string {
  const isPlain = authMethod === "Cluster" && /^[\w.-]+$/.test(username) && !username.includes("--");
  return isPlain && username.length <= MAX_NAME_LENGTH
    ? username
    : `${slug(username)}--${digest(username).slice(0, 8)}`;
}

/** What a program can adopt from one cluster. */
export class Inventory {
  readonly resources: Adoptable[] = [];
  /** A sentence for each thing that is left out. */
  readonly omissions: string[] = [];
  /** The `reviewedUntil` of its access monitor, if one was asked for and can work there. */
  monitorFrom?: string;

  constructor(
    readonly cluster: ExportedSettings,
    readonly identity: Identity,
    private readonly wording: Wording,
  ) {}

  omit(what: string, reason: string): void {
    this.omissions.push(`${what} is left out: ${reason}`);
  }

  /** Adds a resource, unless a preview would refuse its inputs. */
  add({ kind, inputs: schema }: Definition, what: string, resource: Omit<Adoptable, "kind">): void {
    const [failure] = validate(schema, {}, resource.inputs, this.wording).failures;
    if (failure) this.omit(what, `its ${failure.reason}`);
    else this.resources.push({ kind, ...resource });
  }

  addAdmin(admin: Admin, rules: EndDateRules): void {
    const { clusterAdminID, username, access, authMethod } = admin;
    const { attributes, expiresAt, note } = declareEndDate(admin, rules);
    this.add(clusterAdmin, `The admin ${quote(username)}`, {
      name: resourceName(admin),
      id: String(clusterAdminID),
      inputs: withoutUndefined({
        username,
        authMethod: authMethod === "Cluster" ? undefined : authMethod,
        access,
        attributes: sameJson(attributes, {}) ? undefined : storable(attributes),
        expiresAt,
        acceptEula: true,
      }),
      note: clusterAdminID === PRIMARY_ID ? PRIMARY_NOTE : note,
      canBeListed: !isGarbled(username),
    });
  }

  /** A stack manages one configuration, so the enabled one comes first. */
  addIdp(configurations: IdpConfiguration[]): void {
    const what = ({ idpName }: IdpConfiguration): string => `The IdP configuration ${quote(idpName)}`;
    const [chosen, ...others] = configurations.toSorted((a, b) => Number(b.enabled) - Number(a.enabled));
    if (!chosen) return;
    const { idpConfigurationID: id, idpName, idpMetadata, enabled } = chosen;
    this.add(idpAuthentication, what(chosen), {
      name: "sso",
      id,
      inputs: { idpName, idpMetadata: tidyMetadata(idpMetadata), enabled },
    });
    for (const other of others) this.omit(what(other), "only one configuration of a cluster can be managed.");
  }
}

async function readIdpConfigurations({ client }: Cluster): Promise<IdpConfiguration[] | undefined> {
  if (!(await client.supports("ListIdpConfigurations"))) return [];
  return (await client.read("ListIdpConfigurations", {}).catch(ignoreDenial))?.idpConfigInfos;
}

/** Reads everything that a stack can adopt from a cluster. It writes nothing. */
export async function readInventory(connector: Connector, forMonitor: boolean, engine: Engine): Promise<Inventory> {
  const { wording } = engine;
  const cluster = await connector.cluster();
  const [admins, banner, ldap, idpConfigurations] = await Promise.all([
    cluster.admins(),
    cluster.client.read("GetLoginBanner", {}).catch(ignoreDenial),
    cluster.client.read("GetLdapConfiguration", {}).catch(ignoreDenial),
    readIdpConfigurations(cluster),
  ]);
  const inventory = new Inventory(exportSettings(connector), cluster.identity, wording);

  if (banner) {
    const inputs = { ...banner.loginBanner, banner: withUnixLineEnds(banner.loginBanner.banner) };
    inventory.add(loginBanner, "The login banner", { name: "banner", id: BANNER_ID, inputs });
  } else inventory.omit("The login banner", DENIED);

  if (!ldap) inventory.omit("The LDAP configuration", DENIED);
  else if (ldap.ldapConfiguration.enabled) {
    const inputs = toInputs(ldap.ldapConfiguration);
    const bindNote = `Add ${wording.field("searchBindPassword")} before you change these settings.`;
    const note = inputs.authType === "SearchAndBind" ? bindNote : undefined;
    inventory.add(ldapAuthentication, "The LDAP configuration", { name: "ldap", id: LDAP_ID, inputs, note });
  }

  const elementsOwn = await cluster.elementsOwnAdmins();
  const rules = await endDateRules(admins, engine.adoptsEndDates, wording);
  for (const admin of admins.list.all()) {
    const what = `The admin ${quote(admin.username)}`;
    if (elementsOwn.includes(admin)) inventory.omit(what, "Element manages it.");
    else if (mayBeElementsOwn(admin, cluster.uniqueId)) inventory.omit(what, LOOKALIKE);
    else inventory.addAdmin(admin, rules);
  }

  if (idpConfigurations) inventory.addIdp(idpConfigurations);
  else inventory.omit("Single sign-on", DENIED);

  if (forMonitor) {
    const log = await cluster.eventLog.require().catch(ignoreDenial);
    // The cluster's clock may be behind this machine's, so the time comes from the log itself.
    if (log) inventory.monitorFrom = endOfLog(log);
    else inventory.omit("The access monitor", "this account may not read the event log.");
  }
  return inventory;
}
