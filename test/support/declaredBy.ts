import { ModuleKind, ScriptTarget, transpile } from "typescript";

/** Runs a TypeScript program without Pulumi, and returns its resources by name. A secret is `secret <key>`. */
export function declaredBy(source) {
  const declared = {};
  const classOf = (kind) =>
    class {
      constructor(name, inputs, { dependsOn = [], ...options } = {}) {
        expect(Object.keys(declared)).not.toContain(name);
        Object.assign(this, { name, username: inputs.username });
        declared[name] = { kind, inputs, ...options, dependsOn: [dependsOn].flat().map((other) => other.name) };
      }
    };
  class Config {
    requireSecret = (key) => `secret ${key}`;
  }
  const load = (id) => (id === "@pulumi/pulumi" ? { Config } : new Proxy({}, { get: (_, kind) => classOf(kind) }));
  const code = transpile(source, { module: ModuleKind.CommonJS, target: ScriptTarget.ES2022 });
  new Function("exports", "require", code)({}, load);
  return declared;
}
