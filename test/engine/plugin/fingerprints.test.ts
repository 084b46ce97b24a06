import { bareProject } from "../../support/bareCli";
import { MARK, simulator, usernames } from "../../support/fixtures";

test("a YAML program may give fingerprints as a list in its config, in a provider and in a connection", async () => {
  const sim = await simulator();
  const settings = { endpoint: sim.endpoint, fingerprint: ["A".repeat(64), sim.fingerprint] };
  const admin = (username, more) => ({
    type: "element:ClusterAdmin",
    properties: { username, password: { "fn::secret": MARK }, access: ["read"], acceptEula: true, ...more },
  });
  const config = {
    "element:endpoint": { value: settings.endpoint },
    "element:fingerprint": { value: settings.fingerprint },
  };
  const resources = {
    east: { type: "pulumi:providers:element", properties: settings },
    ann: admin("ann"),
    bob: { ...admin("bob"), options: { provider: "${east}" } },
    joe: admin("joe", { connection: settings }),
  };
  const { pulumi } = await bareProject(
    { "Pulumi.yaml": JSON.stringify({ name: "test", runtime: "yaml", config, resources }) },
    { ELEMENTSW_USERNAME: sim.username, ELEMENTSW_PASSWORD: sim.password },
  );
  await pulumi("up --yes --skip-preview");
  expect(usernames(sim)).toEqual(["admin", "ann", "bob", "joe"]);
});
