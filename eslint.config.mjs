import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

const FOLDERS = ["sdk", "cli", "provider", "simulator", "tools", "test"];

/** The folders of provider/, from the bottom up. A folder may import those on the levels below its own. */
const PROVIDER_LEVELS = [
  ["util"],
  ["client"],
  ["cluster"],
  ["schema"],
  ["lifecycle"],
  ["resources"],
  ["hosts"],
  ["inspect"],
];

const oneWay = (folders) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})(/|$)`,
  message: "Imports run one way: see docs/architecture.md.",
});

/** Lets `files` import only from the top-level folders in `allowed`, besides their own. */
function imports(files, allowed, ...more) {
  const patterns = [oneWay(FOLDERS.filter((folder) => !allowed.includes(folder))), ...more];
  return { files, rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
}

const noPulumi = { regex: "^@pulumi/", message: "Only sdk/ and provider/plugin/ may load Pulumi." };
const lazyGot = { regex: "^got$", allowTypeImports: true, message: "A preview must not load got." };

const providerRules = PROVIDER_LEVELS.flatMap((folders, level) =>
  folders.map((folder) => {
    const forbidden = PROVIDER_LEVELS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    return imports(
      [`provider/${folder}/**`],
      [],
      oneWay(forbidden),
      lazyGot,
      ...(folder === "hosts" ? [] : [noPulumi]),
    );
  }),
);

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ["**/*.{js,mjs,cjs}"], rules: { "no-undef": "off" } },
  { files: ["**/*.{js,cjs}"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["{sdk,provider,simulator,cli,tools}/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  imports(["sdk/**"], ["provider"], {
    regex: "^((\\.\\./)+provider(?!/util/|/hosts/pulumi/(urn|customTimeouts)$)|zod$|got$)",
    allowTypeImports: true,
    message: "Importing the SDK must load neither got nor zod.",
  }),
  imports(["cli/**"], ["provider", "simulator"], noPulumi, {
    regex: "^\\.\\./provider(?!/inspect$)",
    message: "The command line reaches the provider through provider/inspect alone.",
  }),
  imports(["provider/**"], [], noPulumi, lazyGot),
  providerRules,
  imports(["simulator/**"], [], noPulumi),
  imports(["tools/**"], ["sdk", "cli", "provider", "simulator"]),
);
