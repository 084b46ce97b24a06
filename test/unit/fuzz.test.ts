// Each reader gets damaged copies of a good file. It must read them, or refuse them in its own words.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { UsageError } from "../../cli/errors";
import { withCertificateText } from "../../cli/clusters/connection";
import { fleetOf } from "../../cli/clusters/fleet";
import { projectName } from "../../cli/import/yaml";
import { readJson } from "../../cli/io/jsonStream";
import { readKeptLogin } from "../../cli/simulate/keptLogin";
import { readQuirksFile } from "../../cli/simulate/quirksFile";
import { readEarlierReport } from "../../cli/report/earlier";
import { metadataProblem } from "../../provider/resources/idpAuthentication/metadata";
import { FileError, readTextFile } from "../../provider/util/files";
import { makeCertificate } from "../../simulator/certificate";
import { MARK, METADATA } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { ROOT } from "../support/processes";

const OPTIONS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 300) };
const PIECES = [
  ..."[]{}\"'\\,:#&*!|>-?%<\n\r\t \0\u00a0\ufeff€",
  "<<: ",
  "&a ",
  "*a ",
  "---\n",
  "__proto__",
  "null",
  "1e999",
];

const damage = fc.array(
  fc.record({
    at: fc.nat(),
    removed: fc.constantFrom(0, 0, 1, 5, 100_000),
    inserted: fc.constantFrom(...PIECES),
    times: fc.constantFrom(0, 1, 1, 2, 30, 5000),
  }),
  { minLength: 1, maxLength: 3 },
);

function damaged(text, edits, encoding) {
  const edit = (rest, { at, removed, inserted, times }) => {
    const start = at % (rest.length + 1);
    return rest.slice(0, start) + inserted.repeat(times) + rest.slice(start + removed);
  };
  return Buffer.from(edits.reduce(edit, text), encoding);
}

const { cert, key } = makeCertificate(true);
const CLUSTERS = `east: &a { endpoint: 192.0.2.10, password: ${MARK} }
west:
  <<: *a
  endpoint: "192.0.2.11"
  password: ${MARK}
`;

test.each([
  ["a clusters file", CLUSTERS, (clusters) => fleetOf({ clusters, username: "admin", password: MARK })],
  ["an earlier report", readFileSync(join(ROOT, "test", "fixtures", "report-0.3.0.json"), "utf8"), readEarlierReport],
  ["quirks", '{ "apiVersion": "12.5", "quirks": { "errorStatus": 500 } }', readQuirksFile],
  ["a kept login", JSON.stringify({ port: 1, password: MARK, certificate: { cert, key } }), readKeptLogin],
  ["a CA", cert, (path) => withCertificateText({ caCertificate: path })],
  ["metadata", METADATA, (path) => metadataProblem(readTextFile(path))],
  ["a project", "name: storage\nruntime: yaml\n", projectName],
])("%s is read or refused, however it is damaged", async (_, good, read) => {
  const path = join(folderWith({ "Pulumi.yaml": good }), "Pulumi.yaml");
  await read(path);
  const encodings = fc.constantFrom("utf8", "utf8", "utf8", "utf16le", "latin1");
  const property = fc.asyncProperty(damage, encodings, async (edits, encoding) => {
    writeFileSync(path, damaged(good, edits, encoding));
    try {
      await read(path);
    } catch (error) {
      if (!(error instanceof FileError || error instanceof UsageError)) throw error;
      expect(error.message.length).toBeLessThan(2000);
      expect(error.message).not.toContain(MARK);
    }
  });
  await fc.assert(property, OPTIONS);
});

test("any JSON within the limits is read as JSON.parse reads it", async () => {
  const path = join(folderWith(), "file.json");
  const property = fc.asyncProperty(
    fc.jsonValue({ maxDepth: 5, stringUnit: "binary" }),
    fc.constantFrom("", "\t", "  "),
    async (value, indent) => {
      const text = JSON.stringify(value, undefined, indent);
      writeFileSync(path, text.replaceAll("\n", "\r\n"));
      expect((await readJson(path)).value).toEqual(JSON.parse(text));
    },
  );
  await fc.assert(property, OPTIONS);
});
