// Keeps what the tests derive from a build. It is JavaScript, because processes outside jest load it too.
const { createHash } = require("node:crypto");
const { existsSync, mkdirSync, renameSync, rmSync } = require("node:fs");
const { join } = require("node:path");

// Each new build empties dist/.
const FOLDER = join(__dirname, "..", "..", "dist", "test-cache");

/** The path of a file or folder that follows from `source`. If it is missing, `make` is given a path to write it to. */
exports.cachedPath = (name, source, make) => {
  const path = join(FOLDER, `${name}-${createHash("sha1").update(source).digest("hex")}`);
  if (existsSync(path)) return path;
  mkdirSync(FOLDER, { recursive: true });
  // Several processes may make it at once, and none may see it unfinished.
  const draft = `${path}.${process.pid}`;
  try {
    make(draft);
    renameSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
};
