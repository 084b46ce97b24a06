// These use the bare CLI. A provider that fails its check ends the engine so abruptly that an inline program crashes.
import { bareProject } from "../../support/bareCli";
import { simulator } from "../../support/fixtures";
import { envOf } from "../../support/processes";

const notice = { type: "element:LoginBanner", properties: { banner: "Keep out" } };
const east = { type: "pulumi:providers:element", properties: { endPoint: "east.invalid" } };

test.each([
  [
    "the stack's config",
    { config: { "element:endPoint": { value: "east.invalid" } }, resources: { notice } },
    'Did you mean "element:endpoint"?',
  ],
  [
    "an explicit provider",
    { resources: { east, notice: { ...notice, options: { provider: "${east}" } } } },
    // YAML checks a provider's inputs against the schema before the plugin sees them.
    "Existing properties are: endpoint",
  ],
])("a misspelt setting in %s fails, and the environment's cluster is not changed", async (_, program, suggestion) => {
  const sim = await simulator();
  const { pulumi } = await bareProject(
    { "Pulumi.yaml": JSON.stringify({ name: "test", runtime: "yaml", ...program }) },
    envOf(sim),
  );
  const output = await pulumi("up --yes --skip-preview", 1);
  expect([output.includes("endPoint"), output.includes(suggestion), sim.requests]).toEqual([true, true, []]);
});

test.each([
  ["the stack's config", { config: { "element:endpoint": { value: "" } }, resources: { notice } }, "element:endpoint"],
  [
    "an explicit provider",
    {
      resources: {
        east: { ...east, properties: { endpoint: "" } },
        notice: { ...notice, options: { provider: "${east}" } },
      },
    },
    "the provider's endpoint",
  ],
])("an empty endpoint in %s fails, and the environment's cluster is not changed", async (_, program, origin) => {
  const sim = await simulator();
  const { pulumi } = await bareProject(
    { "Pulumi.yaml": JSON.stringify({ name: "test", runtime: "yaml", ...program }) },
    envOf(sim),
  );
  expect(await pulumi("up --yes --skip-preview", 1)).toContain(`${origin} is empty. Give it the cluster's address.`);
  expect(sim.requests).toEqual([]);
});

test("a name of digits may be a number, in the stack's config and in an explicit provider", async () => {
  const sim = await simulator();
  const boss = (username, options) => ({
    type: "element:ClusterAdmin",
    properties: { username, authMethod: "Idp", access: ["administrator"], acceptEula: true },
    options,
  });
  // Without a version somewhere in the program, the engine would look for plugins called 12 and 34.
  const resources = {
    east: { ...east, properties: { name: 34 }, options: { version: "0.2.0" } },
    ann: boss("email=ann"),
    joe: boss("email=joe", { provider: "${east}" }),
  };
  const project = { name: "test", runtime: "yaml", config: { "element:name": { value: 12 } }, resources };
  const { pulumi } = await bareProject({ "Pulumi.yaml": JSON.stringify(project) }, envOf(sim));
  const output = await pulumi("preview");
  expect([output, output]).toEqual([expect.stringMatching(/ann".* on 12,/), expect.stringMatching(/joe".* on 34,/)]);
});
