import { admin, many } from "../../support/fixtures";
import { realStack } from "../../support/stack";

const notesIn = ({ output }) => output.split("Diagnostics:")[1].match(/(?=\S).*adopt.*/gi);

test("adoptions get one count", async () => {
  const { sim, stack } = await realStack();
  const program = many(5, (name) => admin(name, { password: undefined }, { import: name }));
  for (const username of Object.keys(program)) sim.addAdmin({ username });
  expect(notesIn(await stack.succeeds("preview", program))).toEqual([
    "The plan says create for 5 resources that `up` will adopt instead.",
  ]);
  expect(notesIn(await stack.succeeds("up"))).toEqual(["Adopted 5 objects and changed nothing there."]);
});
