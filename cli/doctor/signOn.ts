import { isIdpAdministrator } from "../../provider/cluster/admins/access";
import { shortKeyProblem } from "../../provider/resources/signOn";
import type { PresentedCertificate } from "../clusters/connector";
import type { Accounts } from "./accounts";
import { type Replies, resultOf } from "./replies";
import { type CheckResult, ok, skipped, warning } from "./result";

export function checkSignOn(replies: Replies, accounts: Accounts | undefined): CheckResult {
  const name = "single sign-on";
  const configurations = resultOf(replies.ListIdpConfigurations)?.idpConfigInfos;
  if (!configurations || !accounts) return skipped(name, "The configurations or the admins could not be listed.");
  if (!configurations.some(({ enabled }) => enabled)) return ok(name, "It is off.");
  if (accounts.all.some(isIdpAdministrator))
    return ok(name, "It is on, and an IdP admin has the access administrator.");
  return warning(
    name,
    "It is on, but no IdP admin has the access administrator, so nobody can manage the cluster through its UI. Add such an admin, or turn it off.",
  );
}

export function checkKeySize({ certificate }: PresentedCertificate): CheckResult {
  const name = "certificate key";
  const problem = shortKeyProblem(certificate.publicKey.asymmetricKeyDetails?.modulusLength);
  return problem === undefined ? ok(name, "The key is not too short for single sign-on.") : warning(name, problem);
}
