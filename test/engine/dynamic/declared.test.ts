// The engine does not show the provider every resource of the program. What a constructor has declared stays all the same.
import { readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename } from "node:path";
import * as pulumi from "@pulumi/pulumi";
import { ClusterAdmin } from "pulumi-netapp-element";
import { declarationFiles } from "../../../provider/hosts/pulumi/dynamic/declarations";
import { engineAddress } from "../../../sdk/engine";
import { admin, banner, settingsOf, simulator, usernames } from "../../support/fixtures";
import { resource, typeOf } from "../../support/programs";
import { sourceOf, upSeparately } from "../../support/separateProgram";
import { realStack } from "../../support/stack";

const urnOf = (name, kind = "ClusterAdmin") => `urn:pulumi:dev::test::${typeOf(kind, "dynamic")}::${name}`;
const LEFT_OUT = /Not deleted, because the program may declare the same object as "renamed"/;

describe("when a lookup fails in an inline program", () => {
  const joe = (lookup) => sourceOf("joe", admin("joe"), { args: `attributes: { on: ${lookup} }` });

  test.each([
    ["takes an input from its Output", joe("element.getLoginBannerOutput().enabled")],
    ["takes an input from its promise", joe("element.getLoginBanner().then(({ enabled }) => enabled)")],
    ["is declared in its apply", `element.getLoginBannerOutput().apply(({ enabled }) => { ${joe("enabled")} });`],
  ])("an admin that %s stays", async (_, source) => {
    const { sim, stack } = await realStack();
    expect(await upSeparately(stack, source)).toMatchObject({ code: 0 });
    expect(usernames(sim)).toEqual(["admin", "joe"]);
    sim.fail({ kind: "error", name: "xAPINotPermitted", method: "GetLoginBanner" });
    const { code, output } = await upSeparately(stack, source);
    expect([code === 0, output, usernames(sim)]).toEqual([
      false,
      expect.stringContaining("Not deleted"),
      ["admin", "joe"],
    ]);
    expect(await upSeparately(stack, source)).toMatchObject({ code: 0 });
    expect(sim.writes).toHaveLength(1);
  });
});

test.each([
  ["an admin", admin("joe"), admin("JOE")],
  ["a banner", banner("Keep out"), banner("Keep out")],
])("--target with the old name of %s deletes nothing", async (_, old, renamed) => {
  const { sim, stack } = await realStack();
  await stack.given({ old });
  sim.clearLog();
  expect(await stack.fails("up", { renamed }, { target: [urnOf("old", old.kind)] })).toMatch(LEFT_OUT);
  await stack.succeeds("up", { renamed: { ...old, opts: { aliases: [{ name: "old" }] } } });
  expect(sim.writes).toEqual([]);
});

test("--target removes a leaver from one cluster, although the program has him on another", async () => {
  const { sim, stack } = await realStack();
  const west = await simulator();
  const staying = { ann: admin("ann"), onWest: admin("joe", { connection: settingsOf(west) }) };
  await stack.given({ joe: admin("joe"), ...staying });
  await stack.succeeds("up", staying, { target: [urnOf("joe")] });
  expect([usernames(sim), usernames(west)]).toEqual([
    ["admin", "ann"],
    ["admin", "joe"],
  ]);
});

describe("under --continue-on-error, when another provider's resource fails", () => {
  const failing = () => {
    const connection = { endpoint: "127.0.0.1:1", username: "admin", password: "x", retrySeconds: 0 };
    return resource("plugin", "other", banner("Keep out", { connection }));
  };

  test.each([
    ["depends on it", (other) => new ClusterAdmin("renamed", admin("joe").args, { dependsOn: [other] })],
    [
      "takes its username from it",
      (other) => new ClusterAdmin("renamed", { ...admin("joe").args, username: other.id }),
    ],
  ])("a renamed admin that %s keeps its account", async (_, declareRenamed) => {
    const { sim, stack } = await realStack();
    await stack.given({ old: admin("joe") });
    const output = await stack.fails("up", () => void declareRenamed(failing()), { continueOnError: true });
    expect(output).toMatch(LEFT_OUT);
    expect(usernames(sim)).toEqual(["admin", "joe"]);
  });

  test("a leaver is removed", async () => {
    const { sim, stack } = await realStack();
    await stack.given({ joe: admin("joe") });
    const program = () => void new ClusterAdmin("ann", admin("ann").args, { dependsOn: [failing()] });
    await stack.fails("up", program, { continueOnError: true });
    expect(usernames(sim)).toEqual(["admin"]);
  });
});

test("a destroy that runs the program deletes what that declares, and no declarations are left behind", async () => {
  const { sim, stack } = await realStack();
  const folders = [];
  await stack.given(() => {
    new ClusterAdmin("joe", admin("joe").args);
    folders.push(basename(declarationFiles(engineAddress()).folder));
  });
  await stack.destroy({ runProgram: true });
  expect(usernames(sim)).toEqual(["admin"]);
  expect(readdirSync(tmpdir()).filter((name) => folders.includes(name))).toEqual([]);
});

test("an admin whose username comes from a resource that is deleted first is replaced with it", async () => {
  const { sim, stack } = await realStack();
  const program = (name) => () => {
    const lead = new ClusterAdmin("lead", admin(name).args, { deleteBeforeReplace: true });
    new ClusterAdmin("deputy", { ...admin("deputy").args, username: pulumi.interpolate`${lead.username}-deputy` });
  };
  await stack.given(program("joe"));
  await stack.succeeds("up", program("ann"));
  expect(usernames(sim)).toEqual(["admin", "ann", "ann-deputy"]);
});
