// got is an ES module, which jest's `require` cannot load. A module object's own `require` is Node's, even under jest.
const { Module } = require("node:module");
const { join } = require("node:path");

module.exports = new Module(__filename).require(join(__dirname, "../../node_modules/got/dist/source/index.js"));
