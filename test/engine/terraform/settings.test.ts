import { admin, APPLY, refused, terraformProject } from "../../support/hcl";

const withEndpoint = (endpoint) =>
  `variable "endpoint" { default = "${endpoint}" }\nprovider "element" { endpoint = var.endpoint }\n${admin("joe")}`;

test("an empty endpoint does not fall back on the environment", async () => {
  const { sim, project } = await terraformProject();
  await refused({ sim, project }, withEndpoint(""), /provider's endpoint is empty\. Give it the cluster's address/);
  expect(sim.requests).toEqual([]);
  await project.expect(0, APPLY, withEndpoint(sim.endpoint));
  expect(sim.admin("joe")).toBeDefined();
});
