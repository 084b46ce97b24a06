import { MARK, simulator } from "./fixtures";
import { envOf } from "./processes";
import { TerraformProject } from "./terraformProject";

/** Arguments are HCL, by name. One that is undefined is left out. */
export const resource = (type, name, args, more = "") =>
  `resource "element_${type}" "${name}" {
${Object.entries(args)
  .flatMap(([key, value]) => (value === undefined ? [] : `  ${key} = ${value}\n`))
  .join("")}${more}
}
`;

export const admin = (name, args, more) =>
  resource(
    "cluster_admin",
    name,
    { username: '"joe"', access: '["read"]', accept_eula: true, password_wo: "var.password", ...args },
    more,
  );

export const banner = (name, args, more) => resource("login_banner", name, { banner: '"Keep out"', ...args }, more);

export const ldap = (name, args) =>
  resource("ldap_authentication", name, {
    server_uris: '["ldaps://ldap.example.com"]',
    search_bind_dn: '"cn=bind,dc=example"',
    search_bind_password_wo: "var.password",
    search_bind_password_wo_version: 1,
    user_search_base_dn: '"ou=people,dc=example"',
    user_search_filter: '"(uid=%USERNAME%)"',
    ...args,
  });

export const alias = (name, { endpoint, fingerprint }, more = "") =>
  `provider "element" {\n alias = "${name}"\n endpoint = "${endpoint}"\n ${fingerprint ? `fingerprint = "${fingerprint}"` : ""}\n${more}\n}\n`;

export const adopt = (to, id) => `import {\n  to = element_${to}\n  id = "${id}"\n}\n`;
export const moved = (from, to) => `moved {\n  from = element_${from}\n  to = element_${to}\n}\n`;

export const PASSWORD = `${MARK}-one`;

/** A simulator, and a project that reaches it through the environment and has the variable `password`. */
export async function terraformProject(cli = "tofu", options = {}) {
  const sim = await simulator(options);
  const project = TerraformProject.empty(cli, { ...envOf(sim), TF_VAR_password: PASSWORD });
  project.write('variable "password" {\n  ephemeral = true\n}\n', "variables.tf");
  return { sim, project };
}

/** A resource that fails its apply if `fails` is set, and is made again whenever that changes. */
export const step = (name, fails, more = "") => `resource "terraform_data" "${name}" {
  triggers_replace = ${fails}
  provisioner "local-exec" { command = "${!fails}" }
  ${more}
}
`;

export const APPLY = "apply -auto-approve";
const NEEDS_MOVED = /would delete the .* still declares.* moved { from = element_\w+\.<old name>/;

/** Demands that an apply fails with this message before any write. */
export async function refused({ sim, project }, configuration, message = NEEDS_MOVED, flags = "") {
  sim.clearLog();
  expect((await project.expect(1, `${APPLY} ${flags}`.trim(), configuration)).said).toMatch(message);
  expect(sim.writes).toEqual([]);
}

/** Makes OpenTofu encrypt the plans that it saves. */
export const ENCRYPTED_PLANS = `terraform {
  encryption {
    key_provider "pbkdf2" "key" {
      passphrase = "a passphrase for the tests"
      iterations = 200000
    }
    method "aes_gcm" "plans" { keys = key_provider.pbkdf2.key }
    plan { method = method.aes_gcm.plans }
  }
}
`;
