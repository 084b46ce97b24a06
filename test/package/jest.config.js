const { project, run } = require("../jestSettings");

module.exports = { ...run, ...project("package", ["package"]), globalSetup: "<rootDir>/test/support/setUpYaml.js" };
