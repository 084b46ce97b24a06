import { existsSync, readFileSync, statSync } from "node:fs";
import { ignoreRefusal } from "../provider/client/errors";
import { Run } from "../provider/lifecycle/operation";
import { addressOf, flagOf, type Sources } from "../provider/cluster/settings";
import { type Command, print, tell } from "./command";
import { adoptingProgram } from "./program";
import { promptPassword } from "./prompt";

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

export const importCommand: Command = {
  usage: "import",
  summary: "Print a TypeScript program that adopts a cluster as it is. Changes nothing.",
  flags: {
    endpoint: { value: "<address>", help: "Default: ELEMENTSW_SERVER." },
    username: { value: "<name>", help: "Default: ELEMENTSW_USERNAME." },
    fingerprint: { value: "<sha256>", help: "Default: ELEMENTSW_FINGERPRINT." },
    "ca-certificate": { value: "<pem>", help: "PEM text, or a file of it. Default: ELEMENTSW_CA_CERTIFICATE." },
    insecure: { help: "Do not verify the certificate. Default: ELEMENTSW_INSECURE." },
    "api-version": { value: "<version>", help: "Default: ELEMENTSW_API_VERSION, or the cluster's current one." },
    "timeout-seconds": { value: "<n>", help: "For one request. Default 30." },
    "retry-seconds": { value: "<n>", help: "How long passing failures are retried. Default 60." },
  },
  notes: "The password comes from ELEMENTSW_PASSWORD or, on a terminal, from a prompt.",
  maxArguments: 0,

  async run(flags) {
    const { env } = process;
    const given = { ...flags };
    const ca = flags["ca-certificate"];
    if (typeof ca === "string" && isFile(ca)) given["ca-certificate"] = readFileSync(ca, "utf8");
    const sources: Sources = { kind: "flags", get: (name) => given[flagOf(name)], env };
    const lacksPassword = !env.ELEMENTSW_PASSWORD && !env.SOLIDFIRE_PASSWORD;
    if (addressOf({}, sources) && lacksPassword && process.stdin.isTTY) given.password = await promptPassword();

    const client = new Run(sources, tell).client({});
    const [{ clusterAdmins }, banner, ldap] = await Promise.all([
      client.read("ListClusterAdmins", {}),
      client.read("GetLoginBanner", {}).catch(ignoreRefusal),
      client.read("GetLdapConfiguration", {}).catch(ignoreRefusal),
    ]);
    const { text, omissions } = adoptingProgram({
      admins: clusterAdmins,
      banner: banner?.loginBanner,
      ldap: ldap?.ldapConfiguration,
    });
    print(text);
    for (const omission of omissions) tell(`warning: ${omission}`);
  },
};
