// Runs every story under OpenTofu, and under Pulumi with one of its hosts. Each host also has a folder of tests here, and
// both of Pulumi's take the tests in both/.
const { project, run } = require("../jestSettings");

// The stories that meet Pulumi as dynamic resources. All others meet it through the plugin, which starts faster.
const DYNAMIC = [
  "clusterAdmin",
  "environment",
  "ldapAuthentication",
  "lockOut",
  "loginBanner",
  "ownership",
  "secrets",
  "sessions",
  "waysOut",
];
const dynamicStory = `(${DYNAMIC.join("|")})\\.test\\.ts`;

const withHost = (host, folders, testPathIgnorePatterns) =>
  project(host, ["stories", `engine/${host}`, ...folders], {
    testPathIgnorePatterns,
    globals: { TEST_HOST: host, TEST_REAL_ENGINE: true },
  });

module.exports = {
  ...run,
  globalSetup: "<rootDir>/test/support/setUpYaml.js",
  // A worker spends part of its time waiting for the engine.
  maxWorkers: run.maxWorkers + 1,
  projects: [
    withHost("dynamic", ["engine/both"], [`/stories/(?!${dynamicStory})`]),
    withHost("plugin", ["engine/both"], [`/stories/${dynamicStory}`]),
    withHost("terraform", ["model"], []),
  ],
};
