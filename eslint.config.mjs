import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

const FOLDERS = ["sdk", "cli", "provider", "simulator", "tools", "test"];

/** The folders of provider/, from the bottom up. A folder may import those on the levels below its own. */
const PROVIDER_LEVELS = [["util"], ["client"], ["cluster"], ["schema"], ["lifecycle"], ["resources"], ["hosts"]];

const oneWay = (folders) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})(/|$)`,
  message: "Imports run one way: see docs/architecture.md.",
});

/** Lets `files` import only from the top-level folders in `allowed`, besides their own. */
function imports(files, allowed, ...more) {
  const patterns = [oneWay(FOLDERS.filter((folder) => !allowed.includes(folder))), ...more];
  return { files, rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
}

const noPulumi = { regex: "^@pulumi/", message: "Only sdk/ and the plugin may load Pulumi." };
const lazyGot = { regex: "^got$", allowTypeImports: true, message: "A preview must not load got." };

/** A host's words, commands, options, languages and stored keys. The names of packages, and of Element's own accounts, are no such words. */
const HOST_WORDS =
  /pulumi(?!-netapp-element)|terraform|`up`|fn::|\byaml\b|typescript(?!-eslint)|\bstacks?\b|\burn\b(?!:oasis)|\bpreviews?\b|ignoreChanges|deleteBeforeReplace|dependsOn|--(refresh|replace|run-program|continue)|\belement:|\b__(?!proto__|filename|dirname|SF_pair_)[a-z]/gi;

const noHostWords = {
  create: (context) => ({
    Program() {
      for (const { 0: word, index } of context.sourceCode.text.matchAll(HOST_WORDS)) {
        const message = `"${word}" belongs to a host. Take it from Wording, or say it in general words.`;
        context.report({ loc: context.sourceCode.getLocFromIndex(index), message });
      }
    },
  }),
};

const providerRules = PROVIDER_LEVELS.flatMap((folders, level) =>
  folders.map((folder) => {
    const forbidden = PROVIDER_LEVELS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    return imports([`provider/${folder}/**`], [], oneWay(forbidden), lazyGot, noPulumi);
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
  {
    files: ["{provider,simulator,cli}/**/*.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportDeclaration[source.value='zod'] > ImportSpecifier[imported.name='z']",
          message: "Write import * as z, so that a bundle leaves out what it does not use.",
        },
      ],
    },
  },
  imports(["sdk/**"], ["provider"], {
    regex: "^((\\.\\./)+provider(?!/util/|/hosts/pulumi/(urn|customTimeouts|dynamic/declarations)$)|zod$|got$)",
    allowTypeImports: true,
    message: "Importing the SDK must load neither got nor zod.",
  }),
  imports(["cli/**"], ["provider", "simulator"], noPulumi, lazyGot),
  imports(["provider/**"], [], noPulumi, lazyGot),
  providerRules,
  imports(["provider/hosts/terraform/**"], [], oneWay(["pulumi"]), noPulumi, lazyGot),
  imports(["provider/hosts/pulumi/*.ts"], [], oneWay(["terraform"]), noPulumi, lazyGot, {
    regex: "^\\./(dynamic|plugin)/",
    message: "What both hosts share imports neither.",
  }),
  imports(["provider/hosts/pulumi/dynamic/**"], [], oneWay(["terraform", "plugin"]), noPulumi, lazyGot),
  imports(["provider/hosts/pulumi/plugin/**"], [], oneWay(["terraform", "dynamic"]), lazyGot),
  {
    files: ["provider/{client,cluster,schema,lifecycle,resources}/**"],
    plugins: { local: { rules: { "no-host-words": noHostWords } } },
    rules: { "local/no-host-words": "error" },
  },
  imports(["simulator/**"], ["provider"], noPulumi, {
    regex: "^(\\.\\./)+provider(?!/util/certificate$)",
    message: "The simulator checks the provider, so it shares only the builder of certificates with it.",
  }),
  imports(["tools/**"], ["sdk", "cli", "provider", "simulator"]),
);
