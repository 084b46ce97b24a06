// Runs every story under OpenTofu, and under Pulumi with one of its hosts. Each host also has a folder of tests here. Both
// of Pulumi's take the tests in both/, and every host takes those in all/.
const { project, run } = require("../jestSettings");

// The stories that meet Pulumi as dynamic resources. All others meet it through the plugin, which starts faster.
const DYNAMIC = [
  "accessTypes",
  "clusterAdmin",
  "environment",
  "ldapAuthentication",
  "lockOut",
  "loginBanner",
  "ownership",
  "rotation",
  "secrets",
  "sessions",
  "unconfirmedAdmins",
  "waysOut",
];
const dynamicStory = `(${DYNAMIC.join("|")})\\.test\\.ts`;

const withHost = (host, folders, more) =>
  project(host, ["stories", "engine/all", `engine/${host}`, ...folders], {
    globals: { TEST_HOST: host, TEST_REAL_ENGINE: true },
    ...more,
  });

// Only these projects wait for the Pulumi CLI to be built.
const withPulumi = (host, leftOut) =>
  withHost(host, ["engine/both"], {
    globalSetup: "<rootDir>/test/support/setUpYaml.js",
    testPathIgnorePatterns: [leftOut],
  });

module.exports = {
  ...run,
  // A worker spends part of its time waiting for the engine.
  maxWorkers: run.maxWorkers + 1,
  projects: [
    withPulumi("dynamic", `/stories/(?!${dynamicStory})`),
    withPulumi("plugin", `/stories/${dynamicStory}`),
    withHost("terraform", ["model"], { globalSetup: "<rootDir>/test/support/setUpTerraform.js" }),
  ],
};
