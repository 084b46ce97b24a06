module.exports = {
  ...require("../../jest.config"),
  rootDir: "../..",
  globalSetup: "<rootDir>/test/support/setUpYaml.js",
  roots: ["<rootDir>/test/package"],
};
