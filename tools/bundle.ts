// Bundles each host and the command line into one file, so that they start quickly and their libraries need not be
// installed. The build runs this.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { ROOT } from "./paths";

/** The package loads got in a way that a bundler cannot follow. A plain `require` is just as lazy inside a bundle. */
const bundledGot: Plugin = {
  name: "bundled-got",
  setup(bundler) {
    bundler.onLoad({ filter: /client[\\/]loadGot\.ts$/ }, () => ({
      contents: 'export const loadGot = () => require("got").got;',
      resolveDir: ROOT,
    }));
  },
};

/** Bundles one entry of the checkout. Resolves to the paths of the files that went in. */
export async function bundle(entry: string, outfile: string): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
    // This package's CommonJS build hides its imports from a bundler.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    plugins: [bundledGot],
  });
  return Object.keys(metafile.inputs);
}

/** The licence of each package whose code is in the bundle. */
function licences(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const sections = [...folders].sort().map((folder) => {
    const read = (file: string): string => readFileSync(join(ROOT, folder, file), "utf8");
    const { name, version, license } = JSON.parse(read("package.json")) as Record<string, string>;
    const texts = readdirSync(join(ROOT, folder))
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map(read);
    return [[name, version, `(${license ?? "see below"})`].join(" "), ...texts].join("\n\n");
  });
  return ["The plugin, the dynamic host and the command line hold code from these packages.", ...sections].join(
    `\n\n${"-".repeat(80)}\n\n`,
  );
}

async function main(): Promise<void> {
  const folder = join(ROOT, "dist", "plugin");
  const inputs = await bundle("provider/hosts/pulumi/plugin/main.ts", join(folder, "plugin.cjs"));
  const dynamic = "provider/hosts/pulumi/dynamic";
  await bundle(`${dynamic}/entry.ts`, join(ROOT, "dist", dynamic, "entry.bundle.js"));
  inputs.push(...(await bundle("cli/main.ts", join(ROOT, "dist", "cli", "main.js"))));
  writeFileSync(join(folder, "LICENSE"), readFileSync(join(ROOT, "LICENSE")));
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES"), licences(inputs));
}

if (require.main === module) void main();
