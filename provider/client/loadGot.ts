import { Module } from "node:module";
import type * as Got from "got";

let loaded: typeof Got | undefined;

/**
 * Loads got on first use, so that an offline plan never pays for it. got is an ES module, which jest's `require` cannot load
 * when a user's test runs a lookup. A module object's own `require` is Node's even there.
 */
export const loadGot = (): Got.Got =>
  (loaded ??= new Module(__filename).require(require.resolve("got")) as typeof Got).got;
