import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./processes";

/** What `tsc --strict` says of these sources, by path, as if they were files in the checkout. */
export function compileErrors(sources) {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node20,
    types: ["node", "jest"],
  };
  const files = new Map(Object.entries(sources).map(([name, text]) => [join(ROOT, name), text]));
  const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => ROOT };
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) =>
    files.has(name) ? ts.createSourceFile(name, files.get(name), version) : getSourceFile(name, version);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(ts.createProgram([...files.keys()], options, host)), host);
}
