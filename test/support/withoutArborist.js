// Pulumi's dynamic host spends much of its start on loading npm's dependency resolver, which only the packaging of
// serverless functions uses. The engine tests start that host hundreds of times, so they preload an empty module instead.
const { Module } = require("node:module");

const filename = require.resolve("@npmcli/arborist");
require.cache[filename] = Object.assign(new Module(filename), { filename, loaded: true });
