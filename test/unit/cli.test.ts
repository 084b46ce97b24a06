import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { version } from "../../package.json";
import { MARK, simulator } from "../support/fixtures";
import { folderWith } from "../support/folder";
import { cli, envOf, simulateCommand } from "../support/processes";
import { BEHIND_PROXY, httpsProxyTo } from "../support/proxy";

test.each([
  [["--version"], 0, version],
  [["--help"], 0, "fingerprint [options] [endpoint]"],
  [["import", "--help"], 0, "--ca-certificate"],
  [["help"], 0, "fingerprint [options] [endpoint]"],
  [["help", "report"], 0, "--expect-no-changes"],
  [["improt", "-h"], 0, "fingerprint [options] [endpoint]"],
  [["report", "--nope", "--help"], 0, "--expect-no-changes"],
  [["report", "--out", "--help"], 0, "--expect-no-changes"],
  [["review", "--format", "-h"], 0, "--fail-on"],
  [["help", "improt"], 2, "fingerprint [options] [endpoint]"],
  [["review", "--fail-on", `' is invalid ${MARK}`, "--", "true"], 2, "has an invalid argument"],
  [["report", "--clusters", MARK, "--stack", MARK], 2, "cannot be used with"],
  [["fingerprint", "a", MARK], 2, "too many arguments"],
  [["report", "--version"], 0, version],
  [["--insecure", "report"], 2, "unknown option '--insecure'"],
  [["import", `--pasword=${MARK}`], 2, "unknown option '--pasword=…'"],
  [["import", `--pasword='\n${MARK}'`], 2, "unknown option '--pasword=…'"],
  [["import", "--pasword", MARK], 2, "unknown option '--pasword'"],
  [[`--password=${MARK}`, "import"], 2, "unknown option '--password=…'"],
  [["import", `-P${MARK}`], 2, "unknown option '-P…'"],
  [["import", `-p${MARK}`], 2, "Set ELEMENTSW_PASSWORD"],
  [["import", "--password", MARK], 2, "Set ELEMENTSW_PASSWORD"],
  [["import", "--username", `--password=${MARK}`], 2, "--username needs a value"],
  [["import", "--format", MARK], 2, "has an invalid argument"],
  [["import", "--\u001b[2J"], 2, "unknown option '--\\u001b[2J'"],
  [["import", "--protect"], 2, "unknown option '--protect'"],
  [["import", "--alowlist"], 2, "Did you mean --allowlist?"],
  [["fingerprint", "-x"], 2, "unknown option '-x'"],
  [["import", `--insecure=${MARK}`], 2, "unknown option '--insecure=…'"],
  [["import", "--out"], 2, "'--out <file>' argument missing"],
  [["import", "--out", "--allowlist"], 2, "--out needs a value"],
  [["import", "--out="], 2, "--out needs the name of a file"],
  [["import", "--", "--allowlist"], 2, "too many arguments"],
  [["report", "--format=-html"], 2, "Allowed choices are text, csv, json, html"],
  [["report", "--format", "html", "--format=jsn"], 2, "Allowed choices are text, csv, json, html"],
  [["import", "--format", "pulumi", "--no-protect"], 2, "--no-protect does not go with --format pulumi"],
  [[], 2, "fingerprint [options] [endpoint]"],
  [["improt"], 2, "Did you mean import?"],
  [["import", "--nope"], 2, "unknown option '--nope'"],
  [["import", `--password=${MARK}`], 2, "Set ELEMENTSW_PASSWORD"],
  [["import", MARK], 2, "too many arguments"],
  [["import", "--endpoint", "127.0.0.1:1", "--username", "a"], 1, "password is not set: set ELEMENTSW_PASSWORD."],
  [["fingerprint"], 2, "Name the cluster"],
  [["fingerprint", "http://127.0.0.1"], 2, "must use https://"],
  [["doctor", "--probe"], 2, "needs --accept-eula"],
  [["import", "--format", "json"], 2, "Allowed choices are typescript, yaml, hcl, pulumi"],
  [["report", "--format", "htm"], 2, "Allowed choices are text, csv, json, html"],
  [["report", "--since", "01/02/2026"], 2, "must be a date or an ISO 8601 time"],
  [["report", "--expect-no-changes"], 2, "needs --compare"],
  [["report", "--clusters", "a", "--stack", "b"], 2, "cannot be used with option '--stack <name>'"],
  [["report", "--clusters", "a", "--endpoint", "b"], 2, "cannot be used with option '--endpoint <address>'"],
  [["doctor", "--clusters", "a", "--probe", "--accept-eula"], 2, "cannot be used with option '--probe'"],
  [["import", "--format", "pulumi", "--allowlist"], 2, "--allowlist does not go with --format pulumi"],
  [["simulate", "SetLoginBanner"], 2, "needs --as"],
  [["simulate", "--as", "backup", "SetLoginBanner", "{"], 2, "one JSON object"],
  [["simulate", "--port", "x"], 2, "--port must be"],
])("%j exits with %i", async (args, code, message) => {
  const result = await cli(args);
  expect(result).toEqual({
    code,
    stdout: "",
    stderr: "",
    [code ? "stderr" : "stdout"]: expect.stringContaining(message),
  });
  expect(result.stderr).not.toMatch(new RegExp(`${MARK}|\\n\\s+at `));
});

test("fingerprint shows the certificate and sends nothing", async () => {
  const sim = await simulator({ factoryCertificate: true });
  const { code, stdout } = await cli(["fingerprint", sim.endpoint], envOf(sim));
  expect(stdout).toMatch(/Subject: +"CN=Element simulator \w+"\nExpires: +\d{4}-\d\d-\d\d\n/);
  expect(stdout).toContain(`pulumi config set element:fingerprint ${sim.fingerprint}`);
  expect([code, sim.requests]).toEqual([0, []]);
});

test.each([["fingerprint"], ["doctor"], ["import"]])(
  "%s says that it retries a refused connection, and soon gives up",
  async (command) => {
    const sim = await simulator();
    await sim.stop();
    const { code, stdout, stderr } = await cli([command], envOf(sim));
    expect(stderr.match(/the connection was refused\. Retrying for up to 3 s\./g)).toHaveLength(1);
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("Gave up after 3 s")]);
  },
);

test("simulate prints settings that import can use, and stops cleanly", async () => {
  const { child, env } = await simulateCommand();
  expect(await cli(["import"], env)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('new ClusterAdmin("admin"'),
  });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("flags outrank the environment, and a CA can be a file in any usual format", async () => {
  const sim = await simulator();
  const pem = sim.caCertificate;
  const files = {
    "ca.pem": pem,
    "ca.der": new X509Certificate(pem).raw,
    "utf16.pem": Buffer.from(`\uFEFF${pem.replaceAll("\n", "\r\n")}`, "utf16le"),
  };
  const folder = folderWith({
    ...files,
    "notes.txt": "Ask the PKI team.",
    "unmarked.pem": Buffer.from(pem, "utf16le"),
  });
  const env = { ELEMENTSW_PASSWORD: sim.password, ELEMENTSW_USERNAME: "wrong" };
  const run = (...flags) => cli(["import", "--endpoint", sim.endpoint, "--username", "admin", ...flags], env);
  const failure = (text) => ({ code: 1, stdout: "", stderr: expect.stringContaining(text) });

  expect(await run()).toEqual(failure("pass --fingerprint"));
  for (const ca of [pem, ...Object.keys(files).map((name) => join(folder, name))]) {
    expect(await run("--ca-certificate", ca)).toMatchObject({ code: 0 });
  }
  expect(await run("--ca-certificate", join(folder, "none.pem"))).toEqual(failure("none.pem: there is no such file"));
  expect(await run("--ca-certificate", join(folder, "notes.txt"))).toEqual(failure("holds no certificate"));
  expect(await run("--ca-certificate", join(folder, "unmarked.pem"))).toEqual(failure("Save it as UTF-8"));
});

test("simulate --as makes a change that the log puts down to that user", async () => {
  const sim = await simulator();
  const byHand = (...args) => cli(["simulate", "--as", "backup", ...args], envOf(sim));
  expect(await byHand("SetLoginBanner", '{"banner": "Welcome"}')).toMatchObject({ code: 0 });
  expect([sim.banner.banner, sim.events.map(({ details }) => details.context.user)]).toEqual(["Welcome", ["backup"]]);
  expect(await byHand("SetLoginBaner")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Check the method's name"),
  });
});

test("simulate --keep prints the same settings at the next start, and leaves another file alone", async () => {
  const folder = folderWith({ "other.json": "{}" });
  const first = await simulateCommand("--keep", join(folder, "simulator.json"));
  first.child.kill("SIGINT");
  await once(first.child, "exit");
  expect((await simulateCommand("--keep", join(folder, "simulator.json"))).env).toEqual(first.env);
  expect(await cli(["import"], first.env)).toMatchObject({ code: 0 });
  expect(await cli(["simulate", "--keep", join(folder, "other.json")])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("left alone"),
  });
});

test.each(["doctor", "report", "import"])(
  "%s with an empty --endpoint does not go to the environment's cluster",
  async (command) => {
    const sim = await simulator();
    const { code, stdout, stderr } = await cli([command, "--endpoint", ""], envOf(sim));
    expect([code, stdout + stderr, sim.traffic.connections]).toEqual([
      1,
      expect.stringContaining("--endpoint is empty"),
      0,
    ]);
  },
);

test.each(["localhost", "127.0.0.1"])(
  "an https:// proxy at %s is checked against its own name, once its CA is known",
  async (host) => {
    const sim = await simulator();
    const { env, caFile } = await httpsProxyTo(sim, host);
    const doctor = (more) => cli(["doctor"], { ...envOf(sim), ELEMENTSW_SERVER: BEHIND_PROXY, ...env, ...more });
    const { code, stdout, stderr } = await doctor();
    expect([code, stdout, stderr]).toEqual([
      1,
      expect.stringMatching(/proxy \S+ is not trusted.*NODE_EXTRA_CA_CERTS/s),
      "",
    ]);
    expect(await doctor({ NODE_EXTRA_CA_CERTS: caFile })).toMatchObject({ code: 0 });
  },
);

test("a clusters file may give its fingerprints as a list", async () => {
  const sim = await simulator();
  const clusters = `east:\n  endpoint: ${sim.endpoint}\n  fingerprint:\n    - ${"1".repeat(64)}\n    - ${sim.fingerprint}\n`;
  expect(await cli(["doctor", "--clusters", "-"], envOf(sim), clusters)).toMatchObject({ code: 0 });
});
