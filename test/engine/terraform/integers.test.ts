import { admin, APPLY, refused, terraformProject } from "../../support/hcl";

test("an integer that would be rounded to a round figure is refused, and works as text", async () => {
  const scene = await terraformProject();
  const joe = (id) => admin("joe", { attributes: `{ id = ${id}, size = 1e21, share = 0.1 }` });
  await refused(scene, joe("1000000000000000001"), /beyond 2\^53.* Write it as text/);
  await scene.project.expect(0, APPLY, joe('"1000000000000000001"'));
  await refused(scene, joe("-100000000000000000000001"), /beyond 2\^53/);
  await refused(scene, joe("1e400"), /Use a finite number/);
  expect(scene.sim.admin("joe").attributes.id).toBe("1000000000000000001");
});
