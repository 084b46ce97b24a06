const { project, run } = require("./test/jestSettings");

const storiesOn = (host, ...more) => project(host, ["stories", ...more], { globals: { TEST_HOST: host } });

// test/engine and test/package are slow, and have configurations of their own.
module.exports = {
  ...run,
  globalSetup: "<rootDir>/test/support/globalSetup.js",
  projects: [
    project("unit", ["unit", "acceptance"]),
    // The model moves resources between Pulumi's two hosts, so one project runs it for both.
    storiesOn("dynamic", "model"),
    storiesOn("plugin"),
    storiesOn("terraform", "model"),
  ],
};
