import * as z from "zod";
import { ElementError, ignoreDenial, isDenial } from "../client/errors";
import type { Admin } from "../client/objects";
import { AdminList } from "../cluster/admins/adminList";
import { Admins } from "../cluster/admins/admins";
import { storable } from "../cluster/admins/attributes";
import { PRIMARY_ID } from "../cluster/admins/builtIn";
import { sameUsername } from "../cluster/admins/usernames";
import { boolean } from "../schema/fields";
import type { Lookup } from "../schema/lookup";
import type { Props } from "../util/json";
import { quote } from "../util/quote";

const adminInfo = z
  .object({
    clusterAdminId: z.int().meta({ description: "The cluster's number for the account." }),
    username: z.string().meta({ description: "A login name, a distinguished name or a SAML `attribute=value`." }),
    access: z.array(z.string()).meta({ description: "What the admin may do." }),
    attributes: z.record(z.string(), z.unknown()).meta({ description: "The account's free-form JSON." }),
    authMethod: z.string().meta({ description: "`Cluster`, `Ldap` or `Idp`, however the cluster spells them." }),
  })
  .meta({ typeName: "ClusterAdminInfo", typeDescription: "An account as a cluster reports it." });

type AdminInfo = z.output<typeof adminInfo>;

const toInfo = ({ clusterAdminID, attributes, ...rest }: Admin): AdminInfo => ({
  clusterAdminId: clusterAdminID,
  ...rest,
  attributes: storable(attributes),
});

export const getClusterAdmins: Lookup<{ showHidden?: boolean }, { clusterAdmins: AdminInfo[] }> = {
  name: "getClusterAdmins",
  description: "Lists a cluster's admins.",
  args: z.object({
    showHidden: boolean.optional().meta({ description: "Whether to include hidden accounts, such as the SNMP admin." }),
  }),
  result: z.object({ clusterAdmins: z.array(adminInfo).meta({ description: "The accounts, in order of ID." }) }),

  async run(client, { showHidden }) {
    const { clusterAdmins, unusedParameters } = await client.read("ListClusterAdmins", { showHidden });
    if (showHidden && unusedParameters?.includes("showHidden")) {
      const argument = client.connection.wording.field("showHidden");
      throw new ElementError(`${client.address} ignored ${argument}, so its list lacks the hidden accounts.`);
    }
    return { clusterAdmins: clusterAdmins.sort((a, b) => a.clusterAdminID - b.clusterAdminID).map(toInfo) };
  },
};

export const getCurrentClusterAdmin: Lookup<Props, AdminInfo> = {
  name: "getCurrentClusterAdmin",
  description: "Reads the account that the provider logs in as.",
  args: z.object({}),
  result: adminInfo,

  // The cluster's own answer may be the primary admin, or a blend of several admins for an LDAP login.
  async run(client) {
    const { username } = client.login;
    const reported = (await client.read("GetCurrentClusterAdmin", {}).catch(ignoreDenial))?.clusterAdmin;
    if (reported?.authMethod === "Cluster" && sameUsername(reported.username, username, "Cluster")) {
      return toInfo(reported);
    }
    const admins = await Admins.load(client, new AdminList()).catch((error: unknown) => {
      // An account that may not list the admins has nothing better than the cluster's answer.
      if (isDenial(error) && reported && reported.clusterAdminID !== PRIMARY_ID) return undefined;
      throw error;
    });
    const own = admins ? await admins.own.find() : reported;
    if (own) return toInfo(own);
    throw new ElementError(`${client.address} does not say which admin ${quote(username)} logs in as.`);
  },
};

export const getLoginBanner: Lookup<Props, { banner: string; enabled: boolean }> = {
  name: "getLoginBanner",
  description: "Reads a cluster's login banner.",
  args: z.object({}),
  result: z.object({
    banner: z.string().meta({ description: "The text, which a disabled banner keeps." }),
    enabled: z.boolean().meta({ description: "Whether the login page shows the banner." }),
  }),
  run: async (client) => (await client.read("GetLoginBanner", {})).loginBanner,
};
