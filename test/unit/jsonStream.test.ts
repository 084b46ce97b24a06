import { join } from "node:path";
import { readJson } from "../../cli/io/jsonStream";
import { MARK } from "../support/fixtures";
import { folderWith } from "../support/folder";

const read = (content, ...limits) => readJson(join(folderWith({ "file.json": content }), "file.json"), ...limits);

test("every character of a string is kept, wherever a chunk ends", async () => {
  const value = ["\uFEFFjoe", "jo\uFEFFe", "\0\uFFFD\ud800", "\uFEFF🚫ę\n".repeat(50_000)];
  for (const encoding of ["utf8", "utf16le"]) {
    expect((await read(Buffer.from(`\uFEFF${JSON.stringify(value)}`, encoding))).value).toEqual(value);
  }
});

test.each([
  [" \r\n", "is empty"],
  [`{\n"password": ${MARK} }`, "at line 2. Look for"],
  [`{\n"password" "${MARK}" }`, "at line 2. Look for"],
  [`{}\n{ "password": "${MARK}" }`, "at line 2. Look for"],
  [`{}\n"${MARK}`, "at line 2. It is cut off, or has other text"],
  [`{\n"password": "${MARK}"`, "at line 2. It is cut off"],
  [Buffer.from('["Größe"]', "latin1"), "Save it as UTF-8"],
  [Buffer.from("[]", "utf16le"), "Save it as UTF-8"],
  [`"${"x".repeat(1_000_000)}"`, "larger than the limit of 1 MB"],
])("a wrong file is refused, and not quoted (%#)", async (content, expected) => {
  const { message } = await read(content).catch((error) => error);
  expect(message).toContain(expected);
  expect(message).not.toContain(MARK);
});

test("only the items of the skippable list are left out", async () => {
  const text = JSON.stringify({ log: [{ log: [{}] }, {}], other: [{ log: [{}] }] });
  const { value } = await read(text, 1, { key: "log", level: 1, afterMegabytes: 0 });
  expect(value).toEqual({ log: [], other: [{ log: [{}] }] });
});

test("nothing in a skipped list counts towards a limit, not even the space between its items", async () => {
  const items = `{},${" ".repeat(97)}`.repeat(2_100_000);
  const { value } = await read(`{ "log": [${items}{}], "last": 1 }`, 300, { key: "log", level: 1, afterMegabytes: 0 });
  expect(value).toEqual({ log: [], last: 1 });
});
