// Pulumi's SDK loads the compiler to serialise the stub. Node's own `require` does that once in a worker, and jest's in each file.
const { Module } = require("node:module");
const { join } = require("node:path");

module.exports = new Module(__filename).require(join(__dirname, "../../node_modules/typescript"));
