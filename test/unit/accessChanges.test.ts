import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ACCESS_METHODS, accessChanges } from "../../provider/cluster/accessChanges";
import { describeEffect } from "../../provider/cluster/change";
import { AdminList } from "../../provider/cluster/admins/adminList";
import { parseEvents } from "../../provider/cluster/eventLog";
import { MARK } from "../support/fixtures";
import { ROOT } from "../support/processes";

const event = (method, params, more) => ({
  eventInfoType: "apiEvent",
  message: `API Call (${method})`,
  details: { method, params, success: true, context: { user: "backup" } },
  ...more,
});
const add = (username) => event("AddClusterAdmin", { username });
const modify = (clusterAdminID) => event("ModifyClusterAdmin", { clusterAdminID });
const remove = (clusterAdminID) => event("RemoveClusterAdmin", { clusterAdminID });

/** The lines for these events, oldest first, on a cluster that now has these admins by ID. */
function linesOf(events, admins = {}) {
  const list = new AdminList();
  for (const [id, username] of Object.entries(admins))
    list.put({ clusterAdminID: Number(id), username, authMethod: "Cluster" });
  const { calls } = parseEvents(events.map((each, index) => ({ eventID: index + 1, ...each })));
  return accessChanges(calls, list).map(({ line }) => line);
}

test.each([
  ["an account that is still there", [modify(2)], { 2: "joe" }, ['"joe"']],
  ["an account that was added and removed", [add("x"), modify(5), remove(5)], {}, ['"x"', '"x"', '"x"']],
  [
    "an ID that has passed to another account",
    [modify(2), remove(2), add("ann"), modify(2)],
    { 2: "ann" },
    ["2", "2", '"ann"', '"ann"'],
  ],
  [
    "an account that was made again",
    [add("x"), remove(5), add("x"), modify(6)],
    { 6: "x" },
    ['"x"', '"x"', '"x"', '"x"'],
  ],
  ["two removals after one addition", [add("x"), remove(4), remove(5)], {}, ['"x"', "4", "5"]],
  ["a removal of someone else than was added", [add("x"), remove(4)], { 5: "x" }, ['"x"', "4"]],
  ["an addition and a removal since the listing", [add("x"), remove(4)], { 4: "joe" }, ['"x"', "4"]],
  ["two additions and a removal since the listing", [add("x"), add("y"), remove(6)], {}, ['"x"', '"y"', "6"]],
  ["an ID that has passed on since the listing", [remove(4), add("x"), modify(4)], { 4: "joe" }, ["4", '"x"', "4"]],
  ["a later removal that hides its ID", [modify(2), event("RemoveClusterAdmin")], { 2: "joe" }, ["2", "admin"]],
])("an ID gets a username only where that is certain: %s", (_, events, admins, names) => {
  expect(linesOf(events, admins).map((line) => /(\S+)\.$/.exec(line)[1])).toEqual(names);
});

test.each([
  [{ details: "ModifyClusterAdmin by backup" }, "Someone whom the log does not name changed an admin."],
  [
    { details: { context: { user: "admin" }, params: { clusterAdminID: 9 } } },
    "Someone whom the log does not name changed the admin with the ID 9.",
  ],
  [{ eventID: undefined, message: undefined }, '"backup" changed the admin with the ID 9.'],
  [
    { timeOfReport: "soon", timeOfPublish: "2026-01-02T03:04:05.678901Z" },
    '"backup" changed the admin with the ID 9, at 2026-01-02 03:04:05 UTC.',
  ],
])("a call that can be read only in part is still a change (%#)", (more, line) => {
  expect(linesOf([{ ...modify(9), ...more }])).toEqual([line]);
});

test("a call that failed, a call about storage and an event of another kind are none", () => {
  const failed = modify(2);
  failed.details.success = false;
  expect(
    linesOf([
      failed,
      event("CreateVolume", {}),
      event("AddAccount", {}),
      { ...modify(2), eventInfoType: "driveEvent" },
    ]),
  ).toEqual([]);
});

test("no line shows a secret parameter, and a name stays text", () => {
  const secrets = {
    password: MARK,
    searchBindPassword: MARK,
    attributes: { MARK },
    banner: MARK,
    usmUsers: [{ password: MARK }],
  };
  const name = "x\nwarning: \u001b[2J<{%reset%}>";
  const events = Object.keys(ACCESS_METHODS).map((method) =>
    event(method, { ...secrets, username: name, idpName: name, access: [name] }),
  );
  const lines = linesOf(events);
  expect(lines).toHaveLength(events.length);
  expect(lines.filter((line) => line.includes(MARK) || /\p{Cc}|<\{%/u.test(line))).toEqual([]);
});

test("the manual lists the methods that count", () => {
  const page = readFileSync(join(ROOT, "docs", "reference", "access-monitor.md"), "utf8");
  const [, list] = page.split("## What counts");
  expect(list.match(/(?<=`)[A-Z]\w+(?=`)/g)).toEqual(Object.keys(ACCESS_METHODS));
});

test.each([
  [
    "AddClusterAdmin",
    { username: "x", access: ["read", "supportAdmin"] },
    ['high: "x" was added with "read", "supportAdmin".'],
  ],
  ["AddLdapClusterAdmin", { username: "x", access: ["read"] }, ['medium: "x" was added with "read".']],
  ["AddClusterAdmin", undefined, ["high: An admin was added."]],
  [
    "ModifyClusterAdmin",
    { clusterAdminID: 7, access: [], password: "hidden", attributes: {} },
    [
      "medium: The admin with the ID 7 got no access.",
      "high: The admin with the ID 7 got a new password.",
      "low: The admin with the ID 7 got other attributes.",
    ],
  ],
  ["ModifyClusterAdmin", undefined, ["high: An admin was changed in a way that the log does not show."]],
  ["EnableClusterSsh", {}, ["high: Cluster SSH was enabled."]],
  ["DisableClusterSsh", {}, ["medium: Cluster SSH was disabled."]],
  ["SetRemoteLoggingHosts", {}, ["high: Remote logging was changed."]],
  ["CompleteClusterPairing", {}, ["high: The login of a paired cluster was added."]],
  ["RemoveClusterPair", {}, ["medium: The login of a paired cluster was removed."]],
  ["SetSSLCertificate", {}, ["high: The cluster's TLS certificate was changed."]],
  ["SetNtpInfo", {}, ["high: The source of the log's times was changed."]],
  ["SetLoginBanner", {}, ["low: The login banner was changed."]],
])("a logged %s with %j has its severity and its words", (method, params, expected) => {
  const [{ effects }] = accessChanges([{ method, params }], undefined);
  expect(effects.map((effect) => `${effect.severity}: ${describeEffect(effect, "log")}`)).toEqual(expected);
});
