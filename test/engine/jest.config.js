// Runs every story under OpenTofu, and under Pulumi as dynamic resources. Each host also has a folder of tests here. Both
// of Pulumi's take the tests in both/, and every host takes those in all/.
const { project, run } = require("../jestSettings");

// `npm test` runs every story on the plugin under the quick engine, and the dynamic project shows that this engine acts
// like the real one. So the plugin meets Pulumi only in the stories that depend on what the engine does for a plugin alone.
const PLUGIN_STORIES = [
  "clusterName", // The engine has a meaning of its own for a provider's input `name`.
  "expiry", // The plugin asks for an update although no input differs.
  "fleet", // The plugin's diff asks for a replacement where a dynamic resource can only warn.
  "hostileDrift", // The engine parses the paths of a detailed diff, and acts on markers in values.
  "import", // The engine imports by itself.
  "ownership", // The plugin's guard sees no declarations, only the order of the engine's calls.
  "plan", // The engine applies ignoreChanges and passes it on.
  "secretNames", // The plugin finds its stack's name with the CLI, and logs through the engine.
  "secrets", // Secrets cross gRPC with their marks.
  "unconfirmedAdmins", // A half-made resource reaches state in the details of a gRPC error.
];

const withHost = (host, folders, more) =>
  project(host, ["stories", "engine/all", `engine/${host}`, ...folders], {
    globals: { TEST_HOST: host, TEST_REAL_ENGINE: true },
    ...more,
  });

// Only these projects wait for the Pulumi CLI to be built.
const withPulumi = (host, ...ignored) =>
  withHost(host, ["engine/both", "model"], {
    globalSetup: "<rootDir>/test/support/setUpYaml.js",
    // The model of the lifecycle needs the quick engine, which can run both hosts at once.
    testPathIgnorePatterns: ["/model/lifecycle", ...ignored],
  });

module.exports = {
  ...run,
  projects: [
    withPulumi("dynamic"),
    withPulumi("plugin", `/stories/(?!(${PLUGIN_STORIES.join("|")})\\.test)`),
    withHost("terraform", ["model"], { globalSetup: "<rootDir>/test/support/setUpTerraform.js" }),
  ],
};
