const { runInContext } = require("node:vm");
const { TestEnvironment } = require("jest-environment-node");

const BUILT_INS = "Array, BigInt, Date, JSON, Map, Math, Number, Object, Promise, RegExp, Set, String, Symbol";

/** Jest's own environment, with quicker access to JavaScript's built-in objects. */
module.exports = class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    // Jest sends each read of a global through a proxy, which makes a loop over 4,000 events several times slower.
    // A constant of the same name is found first.
    runInContext(`const { ${BUILT_INS} } = globalThis;`, this.context);
  }
};
