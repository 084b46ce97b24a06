// Terraform's names come from explicit references, so nothing else in a message changes.
import { digest } from "../../provider/util/digest";
import { BACKUP } from "../support/drift";
import { admin, banner, idp, ldap, ldapOnCluster, settingsOf, simulator } from "../support/fixtures";
import { QuickProject } from "../support/quickTerraform/project";
import { TerraformEngine } from "../support/terraformEngine";

async function workspace() {
  const [sim, project] = [await simulator(), new QuickProject()];
  const engine = new TerraformEngine(project);
  engine.configure(settingsOf(sim));
  const said = async (operation, program, options = {}) =>
    (await engine.run(operation, program, options)).output.split("\nDiagnostics:\n")[0];
  return { sim, engine, said };
}

test.each([
  [admin("a", { acceptEula: false }), "accept_eula must be true: write accept_eula = true to accept"],
  [admin("a", { attributes: ["x"] }), 'attributes must be an object, such as { team = "storage" }.'],
  [admin("a", { password: undefined }), "password_wo is needed to create a local admin."],
  [admin("a:b"), "or set auth_method."],
  [idp({ idpMetadata: "metadata.xml" }), "Read its file with file()."],
  [banner("\uFFFD"), "Save its file as UTF-8."],
  [ldap({ authType: "DirectBind" }), "user_dn_template is required when auth_type is DirectBind."],
])("a plan speaks of bad input (%#) in Terraform's terms", async (resource, words) => {
  const { said } = await workspace();
  expect(await said("preview", { resource })).toMatch(words);
});

test("a cluster's own words stay as they are", async () => {
  const { sim, said } = await workspace();
  const message = "The timeoutSeconds of this call ran out.";
  sim.fail({ kind: "error", method: "AddClusterAdmin", name: "xUnknown", message });
  expect(await said("up", { joe: admin("joe") })).toContain(message);
});

test("drift names Terraform's attribute, and its key in state has the field's own name, as earlier versions stored it", async () => {
  const { sim, engine, said } = await workspace();
  const program = { directory: ldap() };
  await said("up", program);
  sim.callAs(BACKUP, "EnableLdapAuthentication", { ...ldapOnCluster(), userSearchFilter: "(cn=%USERNAME%)" });
  expect(await said("refresh", program)).toContain("its setting user_search_filter was changed");
  const { authors } = JSON.parse(engine.project.privateData()[0]).drift;
  const key = digest(JSON.stringify(["its setting userSearchFilter was changed", null, null]));
  expect(authors.map(([each]) => each)).toContain(key);
});
