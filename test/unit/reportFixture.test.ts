import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BACKUP } from "../support/drift";
import { ldapOnCluster, METADATA } from "../support/fixtures";
import { clustersFileOf, fleet, forwardLog, LOGIN } from "../support/fleet";
import { folderWith } from "../support/folder";
import { CLI, exec } from "../support/processes";
import { expectStoredMembers } from "../support/storedJson";
import { ago, arrival, DAY, failure, HOUR } from "../support/syslog";

test("the report's JSON has every member that a released one had", async () => {
  const { london, oslo, down, sims } = await fleet({ london: {}, oslo: { apiVersion: "11.8" }, down: {} });
  await down.stop();
  for (const sim of [london, oslo])
    sim.addAdmin({ username: "joe", attributes: { owner: "storage", expiresAt: "2026-06-30" } });
  london.ldap = { ...ldapOnCluster(), serverURIs: ["ldap://ldap.example.com"] };
  london.callAs(BACKUP, "CreateIdpConfiguration", { idpName: "corp", idpMetadata: METADATA });
  london.openSession("joe");
  forwardLog(london);
  const syslog = [
    arrival(ago(2 * DAY), "joe"),
    arrival(ago(3 * HOUR), "joe", { method: "GetAPI" }),
    arrival(ago(2 * HOUR), "uid=ann,dc=example", { authMethod: "Ldap" }),
    failure(ago(HOUR), 1, "joe"),
    arrival(ago(HOUR), "joe").slice(0, -30),
  ];
  // The report names its files, so their paths are relative.
  const cwd = folderWith({ "london.log": `${syslog.join("\n")}\n` });
  async function report(clusters, ...flags) {
    writeFileSync(join(cwd, "clusters.json"), clusters);
    const args = [CLI, "report", "--clusters=clusters.json", "--format=json", "--retry-seconds=0", ...flags];
    return (await exec(process.execPath, args, { cwd, env: LOGIN })).stdout;
  }
  await report(clustersFileOf({ london, oslo }), "--out=earlier.json");

  oslo.callAs(BACKUP, "ModifyClusterAdmin", { clusterAdminID: 2, access: ["administrator"] });
  oslo.callAs(BACKUP, "EnableClusterSsh", { duration: "01:00:00" });
  // The log loses an event, and then shows an account that comes and goes.
  const temporary = { username: "temp", password: "for-one-night", access: ["read"], acceptEula: true };
  for (let n = 0; n < 2; n++) london.callAs(BACKUP, "DeleteAuthSessionsByClusterAdmin", { clusterAdminID: 1 });
  london.events.splice(0, london.events.length - 1);
  london.callAs(BACKUP, "RemoveClusterAdmin", london.callAs(BACKUP, "AddClusterAdmin", temporary));
  const flags = ["--compare=earlier.json", "--attribute=owner", "--syslog=london=london.log"];
  expectStoredMembers("report", await report(clustersFileOf(sims), ...flags));
});
