// What the three configurations of jest share.
const { availableParallelism } = require("node:os");
const { join } = require("node:path");

const rootDir = join(__dirname, "..");

/** The settings of a whole run. */
exports.run = {
  rootDir,
  // A worker spends part of its time waiting for an engine or for a retry.
  maxWorkers: availableParallelism() + 1,
  // A worker keeps some 30 MB of each file that has used Pulumi's SDK. At over a gigabyte it takes so long to exit that jest
  // kills it, so it is replaced well before that.
  workerIdleMemoryLimit: "400MB",
  testTimeout: 300_000,
};

/** The settings of a project that has the tests in these folders of test/. */
exports.project = (displayName, folders, more) => ({
  displayName,
  rootDir,
  roots: folders.map((folder) => `<rootDir>/test/${folder}`),
  testMatch: ["**/*.test.ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  transformIgnorePatterns: ["/node_modules/", "<rootDir>/dist/"],
  moduleNameMapper: {
    // The sources name a lazily loaded module by its compiled file.
    "^(\\./[\\w/]+)\\.js$": ["$1.ts", "$1.js"],
    "^got$": "<rootDir>/test/support/got.js",
    "^typescript$": "<rootDir>/test/support/typescript.js",
    "^@npmcli/arborist$": "<rootDir>/test/support/arborist.js",
  },
  setupFilesAfterEnv: ["<rootDir>/test/support/cleanUp.ts"],
  testEnvironment: "<rootDir>/test/support/environment.js",
  // Pulumi keeps using the global that protobuf sets.
  testEnvironmentOptions: { globalsCleanup: "off" },
  ...more,
});
