const { project, run } = require("./test/jestSettings");

const storiesOn = (host, ...more) => project(host, ["stories", ...more], { globals: { TEST_HOST: host } });

// test/engine and test/package are slow, and have configurations of their own. The stories meet Terraform only there.
module.exports = {
  ...run,
  projects: [
    project("unit", ["unit", "acceptance"], { globalSetup: "<rootDir>/test/support/globalSetup.js" }),
    // The model moves resources between Pulumi's two hosts, so one project runs it for both.
    storiesOn("dynamic", "model"),
    storiesOn("plugin"),
  ],
};
