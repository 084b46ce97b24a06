const { project, run } = require("../jestSettings");

module.exports = { ...run, ...project("runners", ["runners"]), testTimeout: 900_000 };
