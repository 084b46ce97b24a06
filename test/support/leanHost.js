// Pulumi's dynamic host spends most of its start on loading TypeScript and npm's dependency resolver. Only a program uses
// those, to serialise functions. The tests start that host hundreds of times, so they preload empty modules instead.
// The tests in test/package run it as it is.
const { Module } = require("node:module");

for (const name of ["typescript", "@npmcli/arborist"]) {
  const filename = require.resolve(name);
  require.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true });
}
