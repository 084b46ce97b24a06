import { admin, terraformProject } from "../../support/hcl";

test("a review refuses the commands that show it no whole plan, and takes the one that it advises", async () => {
  const { project } = await terraformProject();
  await project.expect(0, "apply -auto-approve", admin("joe"));
  project.write("");
  expect(await project.review([], ["plan", "-refresh-only"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Review the command without it"),
  });
  expect(await project.review([], ["plan", "-out=saved"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('"joe" is removed'),
  });
  expect(await project.review([], ["apply", "saved"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Review the command that saves it"),
  });
});
