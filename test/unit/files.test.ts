import { join } from "node:path";
import { readBannerFile, readIdpMetadataFile } from "../../sdk/files";
import { folderWith } from "../support/folder";

const read = (bytes) => readBannerFile(join(folderWith({ "banner.txt": bytes }), "banner.txt"));

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-16LE": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(text, "utf16le").swap16(),
};

const TEXTS = [
  "Keep out.\nActivity is logged.\n",
  "Zutritt für Befugte – 5 € 🚫",
  "Вход",
  "関係者以外 立入禁止。\n一般\n",
  "ممنوع الدخول",
];

describe.each(Object.entries(ENCODINGS))("%s", (_, encode) => {
  test.each(TEXTS)("%j is read with a byte-order mark and any line ends", (text) => {
    for (const end of ["\n", "\r\n", "\r"]) expect(read(encode(`\uFEFF${text.replaceAll("\n", end)}`))).toBe(text);
  });
});

test.each(TEXTS)("without a byte-order mark, %j is read as UTF-8 and refused as UTF-16", (text) => {
  expect(read(text)).toBe(text);
  expect(() => read(ENCODINGS["UTF-16LE"](text))).toThrow("Save it as UTF-8");
  expect(() => read(ENCODINGS["UTF-16BE"](text))).toThrow("Save it as UTF-8");
});

test.each([
  ["Dostęp in Windows-1250", "446f7374ea70"],
  ["Größe in Windows-1252", "4772f6df65"],
  ["Windows-1251", "c2f5eee420e7e0eff0e5f9e5ed"],
  ["Shift JIS", "97a793fc8bd68e7e82c582b7"],
  ["UTF-8 mixed with Windows-1252", "66c3bc722066fc72"],
  ["UTF-32", "fffe000041000000"],
  ["UTF-32 without a mark", "4100000042000000"],
  ["cut-off UTF-16", "fffe410042"],
  ["a picture", "89504e470d0a1a0a0000000d49484452"],
])("%s is refused, not misread", (_, hex) => {
  expect(() => read(Buffer.from(hex, "hex"))).toThrow(/banner\.txt is not text in .* Save it as UTF-8/);
});

test.each([
  ["Keep\nout\0 now\n", "line 2 has a NUL byte"],
  ["Keep\n\nout \x81", "line 3 has a byte of another encoding"],
])("the error for %j says where", (content, message) => {
  expect(() => read(Buffer.from(content, "latin1"))).toThrow(message);
});

test("an empty file, a missing file, a folder and a huge file are errors that name the path", () => {
  for (const text of ["", " \n", "\uFEFF"]) expect(() => read(text)).toThrow(/banner\.txt is empty/);
  const folder = folderWith();
  expect(() => readBannerFile(join(folder, "none.txt"))).toThrow(/none\.txt: there is no such file/);
  expect(() => readBannerFile(folder)).toThrow("it is a folder");
  expect(() => read(Buffer.alloc(1_000_001, "x"))).toThrow("banner.txt is larger than the limit of 1 MB");
});

test("SAML metadata is read from UTF-16, and its declaration then names UTF-8", () => {
  const metadata = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n<Name>Größe</Name>\n`;
  const saved = ENCODINGS["UTF-16LE"](`\uFEFF${metadata("utf-16").replaceAll("\n", "\r\n")}`);
  const folder = folderWith({ "idp.xml": saved, "notes.txt": "Ask the identity team." });
  expect(readIdpMetadataFile(join(folder, "idp.xml"))).toBe(metadata("UTF-8"));
  expect(() => readIdpMetadataFile(join(folder, "notes.txt"))).toThrow("does not hold SAML metadata");
});
