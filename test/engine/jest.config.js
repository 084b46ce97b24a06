// Runs under the real engine, with each host: its stories, the tests in both/, and those in its own folder.
const { maxWorkers, testTimeout, ...base } = require("../../jest.config");

// Where the hosts do not differ, one of them takes the story. Every story that is not named here runs with both.
const ONLY = {
  dynamic: ["environment", "ldapAuthentication", "lockOut", "loginBanner", "sessions"],
  plugin: ["allowlist", "clusterAdmin", "driftAuthors", "faults", "idpAuthentication", "realReplies", "signOnLockOut"],
};

const withHost = (host, other) => ({
  ...base,
  globalSetup: undefined,
  displayName: host,
  rootDir: require("node:path").join(__dirname, "..", ".."),
  roots: ["<rootDir>/test/stories", "<rootDir>/test/engine/both", `<rootDir>/test/engine/${host}`],
  testPathIgnorePatterns: ONLY[other].map((story) => `/stories/${story}.test.ts`),
  globals: { TEST_HOST: host },
});

module.exports = {
  rootDir: "../..",
  globalSetup: "<rootDir>/test/support/setUpYaml.js",
  // A worker spends part of its time waiting for the engine.
  maxWorkers: maxWorkers + 1,
  testTimeout,
  projects: [withHost("dynamic", "plugin"), withHost("plugin", "dynamic")],
};
