// One process rotates the provider's own password, after another has logged in with the previous one.
import { getLoginBannerOutput } from "pulumi-netapp-element";
import { admin, banner, MARK, settingsOf } from "../../support/fixtures";
import * as hcl from "../../support/hcl";
import { provider, resource } from "../../support/programs";
import { HOST, realStack } from "../../support/stack";

const [OLD, NEW] = [`${MARK}-old`, `${MARK}-new`];
const ROTATING = { username: "svc", password: NEW, previousPassword: OLD };
const svc = (password, opts) => admin("svc", { password, access: ["administrator"] }, { import: "svc", ...opts });

async function adopted() {
  const { sim, stack } = await realStack({}, { username: "svc", password: OLD });
  sim.addAdmin({ username: "svc", password: OLD, access: ["administrator"] });
  await stack.succeeds("up", { svc: svc(OLD) });
  await stack.configure(ROTATING);
  return { sim, stack };
}

async function withLookups() {
  const { sim, stack } = await adopted();
  const program = () => {
    const password = getLoginBannerOutput().apply(() => NEW);
    const changed = resource(HOST, "svc", svc(password));
    const after = changed.clusterAdminId.apply(() => getLoginBannerOutput());
    resource(HOST, "notice", banner(after.apply(() => "Keep out")));
  };
  await stack.succeeds("up", program);
  return sim;
}

async function withAnotherProvider() {
  const { sim, stack } = await adopted();
  const program = () => {
    const other = provider("other", { ...settingsOf(sim), ...ROTATING });
    const joe = resource(HOST, "joe", admin("joe", {}, { provider: other }));
    const changed = resource(HOST, "svc", svc(NEW, { dependsOn: [joe] }));
    resource(HOST, "notice", banner("Keep out", {}, { provider: other, dependsOn: [changed] }));
  };
  await stack.succeeds("up", program);
  return sim;
}

async function withAnotherAlias() {
  const { sim, project } = await hcl.terraformProject();
  sim.addAdmin({ username: "svc", password: OLD, access: ["administrator"] });
  const variables = { ELEMENTSW_USERNAME: "svc", ELEMENTSW_PASSWORD: NEW, ELEMENTSW_PREVIOUS_PASSWORD: OLD };
  Object.assign(project.env, variables, { TF_VAR_password: NEW });
  const after = (name) => `[element_cluster_admin.${name}]`;
  const configuration = [
    hcl.alias("other", sim),
    hcl.admin("joe", { provider: "element.other" }),
    hcl.admin("svc", { username: '"svc"', access: '["administrator"]', depends_on: after("joe") }),
    hcl.adopt("cluster_admin.svc", "svc"),
    hcl.banner("notice", { provider: "element.other", depends_on: after("svc") }),
  ];
  await project.expect(0, hcl.APPLY, configuration.join(""));
  return sim;
}

test("a lookup, another provider or another alias follows a rotation within the run", async () => {
  const sim = await { dynamic: withLookups, plugin: withAnotherProvider, terraform: withAnotherAlias }[HOST]();
  expect([sim.admin("svc").password, sim.banner.banner]).toEqual([NEW, "Keep out"]);
});
