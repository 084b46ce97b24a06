// A plan tells when the settings accept more certificates than they did, and an apply records that.
import { diagnosticsOf } from "../support/drift";
import { admin, banner, ldap } from "../support/fixtures";
import { WARNING } from "../support/spellings";
import { storyStack } from "../support/stack";

const OTHER = "AB".repeat(32);

async function pinned() {
  const { sim, stack } = await storyStack();
  await stack.given({ joe: admin("joe", { verifyPassword: false }), ldap: ldap(), notice: banner("x") });
  sim.clearLog();
  /** The plan's warnings of trust, and the resources that it changes. */
  async function plan(settings, options) {
    await stack.configure(settings);
    const { output, changes } = await stack.succeeds("preview", stack.program, options);
    const said = diagnosticsOf(output).match(new RegExp(`(?<=${WARNING} )(The certificate|Another) .*(?= on )`, "g"));
    return [said, Object.keys(changes).length];
  }
  return { sim, stack, plan };
}

test("each way to accept more gets one warning, with no request", async () => {
  const { sim, plan } = await pinned();
  expect(await plan({ fingerprint: undefined, insecure: true })).toEqual([["The certificate is not verified"], 3]);
  expect(await plan({ insecure: undefined })).toEqual([["The certificate is no longer pinned"], 3]);
  expect(await plan({ caCertificate: sim.caCertificate })).toEqual([["Another CA is trusted"], 3]);
  expect(await plan({ fingerprint: `${sim.fingerprint},${OTHER}` })).toEqual([["Another certificate is trusted"], 3]);
  expect(await plan({ fingerprint: sim.fingerprint, insecure: true })).toEqual([null, 0]);
  expect(sim.requests).toEqual([]);
});

test("an apply without a refresh records the change and writes nothing, so the next one is told too", async () => {
  const { sim, stack, plan } = await pinned();
  const insecure = { fingerprint: undefined, insecure: true };
  await stack.configure(insecure);
  await stack.succeeds("up");
  expect(await plan({})).toEqual([null, 0]);
  expect(await plan({ fingerprint: sim.fingerprint })).toEqual([null, 3]);
  await stack.succeeds("up");
  expect([await plan(insecure), sim.writes]).toEqual([[["The certificate is not verified"], 3], []]);
});

test("a check tells of the change, and does not take it for drift", async () => {
  const { sim, plan } = await pinned();
  const check = { refresh: true, runProgram: true, expectNoChanges: true };
  expect(await plan({ fingerprint: `${sim.fingerprint},${OTHER}` }, check)).toEqual([
    ["Another certificate is trusted"],
    0,
  ]);
});

test("variables that a plan lacks are no change, and insecure among them gets the warning", async () => {
  const { sim, stack, plan } = await pinned();
  await stack.configure({ fingerprint: undefined });
  stack.engine.setEnv({ ELEMENTSW_FINGERPRINT: sim.fingerprint });
  await stack.succeeds("up");
  stack.engine.setEnv({ ELEMENTSW_FINGERPRINT: "" });
  expect(await plan({})).toEqual([null, 0]);
  stack.engine.setEnv({ ELEMENTSW_INSECURE: "true" });
  expect(await plan({})).toEqual([["The certificate is not verified"], 0]);
});
