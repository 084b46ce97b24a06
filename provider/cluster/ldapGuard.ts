// A provider that logs in through LDAP must not change LDAP so that it can no longer log in.
import { randomUUID } from "node:crypto";
import { ElementError, isRefusal } from "../client/errors";
import { ldapConfiguration, type LdapSettings } from "../client/objects";
import { quote } from "../util/quote";
import type { Admins } from "./admins/admins";
import { useAnotherAccount } from "./admins/ownAccount";

function refusal({ client }: Admins, action: string, detail = ""): ElementError {
  return new ElementError(
    `Refusing to ${action}: the provider logs in through LDAP, as ${quote(client.login.username)}. ${detail}${useAnotherAccount(client.connection.wording)}`,
  );
}

/** Why the provider could not log in and manage admins under these settings. There is no reason if it could. */
async function testLogin({ client, own }: Admins, settings: LdapSettings): Promise<string | undefined> {
  // NetApp's SDKs send all ten members, so those that are not set go along empty.
  const whole = ldapConfiguration.parse({ ...settings, enabled: true });
  try {
    const user = await client.read("TestLdapAuthentication", {
      ...client.login,
      ldapConfiguration: { ...whole, searchBindPassword: settings.searchBindPassword },
    });
    if (user.unusedParameters?.includes("ldapConfiguration")) return "The cluster did not test the new settings.";
    return own.findLdapManager(user) ? undefined : "Under them, no LDAP admin would let that user manage admins.";
  } catch (error) {
    if (isRefusal(error)) return error.message;
    throw error;
  }
}

export function guardTurningLdapOff(admins: Admins): void {
  if (!admins.own.local) throw refusal(admins, "turn LDAP off");
}

export async function guardLdapSettings(
  admins: Admins,
  settings: LdapSettings,
  changesBindPassword: boolean,
): Promise<void> {
  if (admins.own.local) return;
  const reason = await testLogin(admins, settings);
  if (reason) throw refusal(admins, "apply LDAP settings that failed a test login", `${reason} `);
  if (!changesBindPassword || settings.authType === "DirectBind") return;

  // A cluster may test with the bind password that it has stored. If a wrong one passes too, the test proved nothing.
  if (await testLogin(admins, { ...settings, searchBindPassword: randomUUID() })) return;
  throw refusal(admins, `apply a ${admins.wording.field("searchBindPassword")} that this cluster cannot test`);
}
