import { ElementError } from "../../provider/client/errors";
import { EngineLog } from "../../provider/hosts/pulumi/plugin/engineLog";
import { toStatus } from "../../provider/hosts/pulumi/plugin/errors";
import { logToStderr } from "../../provider/hosts/pulumi/process";
import { Diagnostics } from "../../provider/hosts/terraform/diagnostics";
import { SecretNames } from "../../provider/lifecycle/secretNames";
import { escapeInvisible, quote, quoteShort } from "../../provider/util/quote";
import { redactReply, redactValues } from "../../provider/util/redact";
import { COMMANDS, commandsIn } from "../support/fleet";

test.each([
  ["a##[error]b", "a##\\u005berror]b"],
  ["###[group]", "###\\u005bgroup]"],
  ["##VSO[task.complete]", "##VSO\\u005btask.complete]"],
  ["::error::a", "\\u003a:error::a"],
  ["a ::add-mask::b", "a \\u003a:add-mask::b"],
  ["\u3000::debug::", "\u3000\\u003a:debug::"],
  ["\\##[a] \\ ::b", "\\##\\u005ba] \\ \\u003a:b"],
])("the command in %j is escaped once, and JSON keeps its value", (text, escaped) => {
  expect([escapeInvisible(text), escapeInvisible(escaped), redactReply(text, [])]).toEqual([escaped, escaped, escaped]);
  for (const json of [quote(text), escapeInvisible(JSON.stringify(text))]) {
    expect([JSON.parse(json), commandsIn(json)]).toEqual([text, []]);
  }
});

test.each([
  "from ::1 and ::ffff:192.0.2.7",
  "from fe80::a at [2001:db8::10]:443 or [::1]:443",
  "urn:pulumi:dev::admins::element:index:ClusterAdmin::error",
  "fn::readFile",
  "## A heading #[1]",
])("%j is left as it is", (text) => {
  expect([escapeInvisible(text), quote(text), redactReply(text, [])]).toEqual([text, `"${text}"`, text]);
});

test("a secret that holds a command is struck, in quotes and from a cluster's words", () => {
  const text = `${quote(COMMANDS)}, ${quoteShort(`cn=a ${COMMANDS}`)}, ${redactReply(`No ${COMMANDS}`, [])}`;
  expect(redactValues(text, [COMMANDS])).toBe('[secret], "cn=a [secret]", No [secret]');
  expect(redactReply(`No ${COMMANDS}`, [COMMANDS])).toBe("No [secret]");
  expect(new SecretNames([COMMANDS]).strike(`By ${quote(COMMANDS)}.`)).toBe("By [secret].");
});

test.each([
  ["##", "[hidden", "", '"##[secret]"'],
  ["a ", "hidden :", ":b", '"a [secret]:b"'],
])("a secret is struck if only the text around it makes a command (%#)", (before, secret, after, struck) => {
  expect(redactValues(quote(before + secret + after), [secret])).toBe(struck);
});

test("each host escapes what a message has not quoted", async () => {
  const diagnostics = new Diagnostics();
  diagnostics.log("warning", COMMANDS);
  diagnostics.fail(`${COMMANDS}. ${COMMANDS}`);

  const write = jest.spyOn(process.stderr, "write").mockReturnValue(true);
  logToStderr("info", COMMANDS);
  const log = new EngineLog(undefined);
  log.for()("info", COMMANDS);
  await log.flush();
  const written = write.mock.calls.map(([text]) => text);
  write.mockRestore();

  const shown = escapeInvisible(COMMANDS);
  expect(diagnostics.list).toMatchObject([{ summary: shown }, { summary: `${shown}.`, detail: shown }]);
  expect([...written, toStatus(new ElementError(COMMANDS)).details]).toEqual([`${shown}\n`, `info: ${shown}\n`, shown]);
});
