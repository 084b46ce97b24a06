// Runs under the real engine, with each host: its stories, the tests in both/, and those in its own folder.
const { project, run } = require("../jestSettings");

// Where the hosts do not differ, one of them takes the story. Every story that is not named here runs with both.
const ONLY = {
  dynamic: ["environment", "ldapAuthentication", "lockOut", "loginBanner", "sessions", "waysOut"],
  plugin: ["allowlist", "clusterAdmin", "driftAuthors", "faults", "idpAuthentication", "realReplies", "signOnLockOut"],
};

// To keep CI short, Terraform takes these only under ALL_STORIES.
const ON_REQUEST = [
  "accessMonitor",
  "driftAuthors",
  "driftReport",
  "environment",
  "identity",
  "lockOut",
  "loginBanner",
  "plan",
  "realReplies",
  "sessions",
];

const withHost = (host, leftOut, ...folders) =>
  project(host, ["stories", `engine/${host}`, ...folders], {
    testPathIgnorePatterns: leftOut.map((story) => `/stories/${story}.test.ts`),
    globals: { TEST_HOST: host, TEST_REAL_ENGINE: true },
  });

module.exports = {
  ...run,
  globalSetup: "<rootDir>/test/support/setUpYaml.js",
  // A worker spends part of its time waiting for the engine.
  maxWorkers: run.maxWorkers + 1,
  projects: [
    withHost("dynamic", ONLY.plugin, "engine/both"),
    withHost("plugin", ONLY.dynamic, "engine/both"),
    withHost("terraform", process.env.ALL_STORIES ? [] : ON_REQUEST, "model"),
  ],
};
