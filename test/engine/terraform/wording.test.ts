// Terraform's names come from explicit references, so nothing else in a message changes.
import { BACKUP } from "../../support/drift";
import { admin, banner, idp, ldap, ldapOnCluster } from "../../support/fixtures";
import { storyStack } from "../../support/stack";

test.each([
  [admin("a", { acceptEula: false }), "accept_eula must be true: write accept_eula = true to accept"],
  [admin("a", { attributes: ["x"] }), 'attributes must be an object, such as { team = "storage" }.'],
  [admin("a", { password: undefined }), "password_wo is needed to create a local admin."],
  [admin("a:b"), "or set auth_method."],
  [idp({ idpMetadata: "metadata.xml" }), "Read its file with file()."],
  [banner("\uFFFD"), "Save its file as UTF-8."],
  [ldap({ authType: "DirectBind" }), "user_dn_template is required when auth_type is DirectBind."],
])("a plan speaks of bad input (%#) in Terraform's terms", async (resource, words) => {
  const { stack } = await storyStack();
  expect(await stack.fails("preview", { resource })).toMatch(words);
});

test("a cluster's own words stay as they are", async () => {
  const { sim, stack } = await storyStack();
  const message = "The timeoutSeconds of this call ran out.";
  sim.fail({ kind: "error", method: "AddClusterAdmin", name: "xUnknown", message });
  expect(await stack.fails("up", { joe: admin("joe") })).toContain(message);
});

test("drift names its object and Terraform's attribute", async () => {
  const { sim, stack } = await storyStack();
  await stack.given({ directory: ldap() });
  sim.callAs(BACKUP, "EnableLdapAuthentication", { ...ldapOnCluster(), userSearchFilter: "(cn=%USERNAME%)" });
  expect((await stack.succeeds("refresh")).output).toContain(
    "Warning: The LDAP settings: LDAP was changed in user_search_filter",
  );
});
