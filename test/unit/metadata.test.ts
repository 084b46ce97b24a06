import { metadataProblem } from "../../provider/resources/idpAuthentication/metadata";
import { METADATA } from "../support/fixtures";

const prefixed = METADATA.replace(/<(\/?)/g, "<$1md:").replace("xmlns", "xmlns:md");
const withEntity = (declaration) => `<!DOCTYPE x [${declaration}]>${METADATA.replace("</", "&a;</")}`;

test.each([
  METADATA,
  prefixed,
  `<?xml version="1.0" encoding="UTF-8"?>\n<!-- federation -->\n<EntitiesDescriptor>${prefixed}</EntitiesDescriptor>`,
  METADATA.replace("</", "<SPSSODescriptor/>&amp;&#228;</"),
])("an identity provider's metadata passes (%#)", (text) => {
  expect(metadataProblem(text)).toBeUndefined();
});

test.each([
  [METADATA.replace("IDPSSO", "SPSSO"), "describes a service provider"],
  [METADATA.replace(/<IDPSSO.*/, "<!-- $& -->"), "describes no identity provider"],
  ["<html><body>Sign in</body></html>", "describes no identity provider"],
  [METADATA.replace("</EntityDescriptor>", ""), "is not well-formed"],
  [METADATA.replace("/>", ">"), "is not well-formed XML near line"],
  [METADATA + METADATA, "is not well-formed"],
  [withEntity('<!ENTITY b "x"><!ENTITY a "&b;&b;">'), "uses an entity of its own"],
  [withEntity('<!ENTITY a SYSTEM "missing.xml">'), "uses an entity of its own"],
  ["<a>".repeat(5001), "more than 5,000 tags"],
  ["entityID: corp", "does not look like XML"],
])("other text is named for what it is (%#)", (text, problem) => {
  expect(metadataProblem(text)).toContain(problem);
});
