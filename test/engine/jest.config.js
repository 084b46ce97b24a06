// Runs under the real engine, once with each host: the stories, the tests in both/, and those in the host's own folder.
const { globalSetup, maxWorkers, testTimeout, ...base } = require("../../jest.config");

const withHost = (host) => ({
  ...base,
  displayName: host,
  rootDir: require("node:path").join(__dirname, "..", ".."),
  roots: ["<rootDir>/test/stories", "<rootDir>/test/engine/both", `<rootDir>/test/engine/${host}`],
  globals: { TEST_HOST: host },
});

module.exports = {
  rootDir: "../..",
  globalSetup,
  // A worker spends part of its time waiting for the engine.
  maxWorkers: maxWorkers + 1,
  testTimeout,
  projects: [withHost("dynamic"), withHost("plugin")],
};
