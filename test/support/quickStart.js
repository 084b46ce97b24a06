// The tests start thousands of short-lived Node processes, and preload this file to spare each one work that is always the
// same. The tests in test/package start theirs as a user would.
const { readFileSync, writeFileSync } = require("node:fs");
const { createRequire, Module } = require("node:module");
const { basename, dirname } = require("node:path");
const { Script } = require("node:vm");
const { cachedPath } = require("./cache");

const BUNDLE = /\/(plugin\.cjs|provider\.cjs|entry\.bundle\.js|dist\/cli\/main\.js)$/;
const DYNAMIC_HOST = "/@pulumi/pulumi/cmd/dynamic-provider/index.js";
const EMPTY_MODULE = "data:text/javascript,";

/** V8 would otherwise compile a function only when it is first called, and leave it out of the cache. */
function compileAll(code, filename) {
  const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--no-lazy");
  const script = new Script(code, { filename });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Runs a module from V8's code cache, for which Node 20 has no setting. */
function runCached(module, source) {
  const { filename, exports } = module;
  const code = Module.wrap(source.replace(/^#!.*/, ""));
  const cache = cachedPath(`${basename(filename)}-${process.version}`, code, (path) => {
    writeFileSync(path, compileAll(code, filename));
  });
  const run = new Script(code, { filename, cachedData: readFileSync(cache) }).runInThisContext();
  run.call(exports, exports, createRequire(filename), module, filename, dirname(filename));
}

/** Pulumi's dynamic host as one file in place of hundreds, less what only a program uses to serialise functions. */
function bundledHost(entry) {
  const manifest = readFileSync(createRequire(entry).resolve("../../package.json"));
  const bundle = cachedPath("dynamic-host", manifest, (outfile) => {
    const alias = { typescript: EMPTY_MODULE, "@npmcli/arborist": EMPTY_MODULE };
    require("esbuild").buildSync({
      entryPoints: [entry],
      outfile,
      alias,
      bundle: true,
      platform: "node",
      minifyWhitespace: true,
      logLevel: "error",
    });
  });
  return readFileSync(bundle, "utf8");
}

const loadAsUsual = Module._extensions[".js"];
Module._extensions[".js"] = (module, filename) => {
  if (BUNDLE.test(filename)) runCached(module, readFileSync(filename, "utf8"));
  else if (filename.endsWith(DYNAMIC_HOST)) runCached(module, bundledHost(filename));
  else loadAsUsual(module, filename);
};
