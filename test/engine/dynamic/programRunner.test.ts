import { join } from "node:path";
import { ROOT } from "../../support/processes";
import { registeredBy } from "../../support/programRunner";

test.each([
  ["quickstart", 2],
  ["gitops", 4],
  ["team", 8],
  ["fleet", 6],
])("the %s example registers its %i resources", async (name, count) => {
  const passwords = ["joe", "monitoring", "bind", "eastBackup", "westBackup"].map((key) => `${key}Password`);
  const registered = await registeredBy(join(ROOT, "examples", name), passwords);
  const stubs = registered.map((request) => request.getObject().toJavaScript().__provider);
  expect(stubs).toEqual(Array(count).fill(expect.stringContaining('require("pulumi-netapp-element/provider")')));
});
