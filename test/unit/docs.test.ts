import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { QUIRK_VALUES } from "../../simulator/quirks";
import { compileErrors } from "../support/compile";
import { blocksIn } from "../support/manual";
import { ROOT } from "../support/processes";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const examples = readdirSync(join(ROOT, "examples"))
  .filter((name) => name !== "README.md")
  .map((name) => `examples/${name}`);
const pages = [
  "README.md",
  "CHANGELOG.md",
  "examples/README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
  ...examples.map((folder) => `${folder}/README.md`),
];
const snippetsOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

test("the examples and the code in the docs compile under --strict", () => {
  const sources = Object.fromEntries([
    ...pages.flatMap((page) => snippetsOf(page).map((code, n) => [`${page}.${n}.ts`, code])),
    ...examples
      .map((folder) => `${folder}/index.ts`)
      .filter((file) => existsSync(join(ROOT, file)))
      .map((file) => [file, read(file)]),
  ]);
  const errors = compileErrors({ ...sources, "control.ts": 'import { Nothing } from "pulumi-netapp-element";' });
  expect(errors.trim().split("\n")).toEqual([expect.stringMatching(/^control\.ts.*no exported member 'Nothing'/)]);
});

test("the manual's first program is the quickstart, which the root project runs", () => {
  const [, main] = /^main: (.*)$/m.exec(read("Pulumi.yaml"));
  for (const page of ["README.md", "docs/guides/getting-started.md"])
    expect(snippetsOf(page)[0]).toBe(read(`${main}index.ts`));
});

test("the manual's YAML program is the example", () => {
  expect(blocksIn("yaml.md", "yaml")[0]).toBe(read("examples/yaml/Pulumi.yaml"));
});

test("the hover text of every quirk gives its default", () => {
  const members = [...read("simulator/quirks.ts").matchAll(/^ {2}\/\*\*(.*?)\*\/\n {2}(\w+)\??:/gms)];
  const documented = members.map(([, text, name]) => [name, /Default `?"?(\w+)/.exec(text)?.[1]]);
  expect(documented).toEqual(Object.entries(QUIRK_VALUES).map(([name, [value]]) => [name, String(value)]));
});

test("every file that the architecture names exists", () => {
  const named = [...read("docs/architecture.md").matchAll(/`([\w/]+\.ts)`/g)].map(([, path]) => path);
  const inRepository = (path) => (/^(sdk|cli|tools)\//.test(path) ? path : `provider/${path}`);
  expect(named.length).toBeGreaterThan(40);
  expect(named.filter((path) => !existsSync(join(ROOT, inRepository(path))))).toEqual([]);
});

test("every link leads to a file that the package holds, and to a heading", () => {
  const isPacked = (path) =>
    /^(README\.md$|CHANGELOG\.md$|docs\/|examples\b)/.test(path) && existsSync(join(ROOT, path));
  const anchors = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/(?:\]\(|^\[.+\]: )(?!https?:)([^)#\s]*)(?:#([^)\s]*))?/gm)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return isPacked(target) && (!anchor || anchors(target).includes(anchor)) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});

test("the README defines each link that it names, and leads to every page", () => {
  const text = read("README.md").replace(/^```.*?^```/gms, "");
  const definitions = [...text.matchAll(/^\[(.+)\]: (.+)/gm)];
  const named = [...text.matchAll(/\[([^\]]+)\](?![(:[])/g)].map(([, name]) => name);
  expect(new Set(named)).toEqual(new Set(definitions.map(([, name]) => name)));
  const targets = definitions.map(([, , path]) => path);
  expect(pages.filter((page) => /^docs\/(?!terraform\/)/.test(page) && !targets.includes(page))).toEqual([]);
});
