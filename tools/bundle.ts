// Bundles each host into one file, so that it starts quickly and the plugin needs no node_modules. The build runs this.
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
  return [
    "The plugin holds code from these packages, and the bundle of the dynamic host from some of them.",
    ...sections,
  ].join(`\n\n${"-".repeat(80)}\n\n`);
}

async function main(): Promise<void> {
  const folder = join(ROOT, "dist", "plugin");
  const inputs = await bundle("provider/hosts/pulumi/plugin/main.ts", join(folder, "plugin.cjs"));
  const dynamic = "provider/hosts/pulumi/dynamic";
  await bundle(`${dynamic}/entry.ts`, join(ROOT, "dist", dynamic, "entry.bundle.js"));
  writeFileSync(join(folder, "LICENSE"), readFileSync(join(ROOT, "LICENSE")));
  writeFileSync(join(folder, "THIRD-PARTY-LICENSES"), licences(inputs));
}

if (require.main === module) void main();
