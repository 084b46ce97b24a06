import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { folderWith } from "./folder";

/** A PATH whose `node` starts Node as its child, with a temporary folder of its own, as some version managers do. */
export function pathWithShim(args = '"$@"') {
  const folder = folderWith({
    node: `#!/bin/sh\nTMPDIR=$(mktemp -d "\${0%/*}/XXXXXX") "${process.execPath}" ${args}\nexit $?\n`,
  });
  chmodSync(join(folder, "node"), 0o755);
  return folder + delimiter + process.env.PATH;
}
