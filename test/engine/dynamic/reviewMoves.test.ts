import { makeCertificate } from "../../../simulator/certificate";
import { admin, secret, simulator } from "../../support/fixtures";
import { realStack } from "../../support/stack";

const IF_MOVED = ", if the new settings lead to another cluster.";

/** Two clusters that show one certificate. */
async function twins() {
  const certificate = makeCertificate(true);
  const [{ sim: east, stack }, west] = [
    await realStack({ certificate }, { fingerprint: undefined }),
    await simulator({ certificate }),
  ];
  return { east, west, stack };
}

test.each([
  ["cluster", (name) => ({ cluster: name })],
  ["connection", (name, { endpoint, caCertificate }) => ({ connection: secret({ name, endpoint, caCertificate }) })],
])("a new %s that a preview cannot tell from the old one counts as a move", async (_, pick) => {
  const { east, west, stack } = await twins();
  const reach = ({ endpoint, fingerprint }) => ({ endpoint, fingerprint });
  await stack.configure({ clusters: { east: reach(east), west: reach(west) } });
  const root = (name, sim) => ({ root: admin("root", { access: ["administrator"], ...pick(name, sim) }) });
  await stack.succeeds("up", root("east", east));
  expect((await stack.review(root("west", west))).lines).toEqual([
    "2 changes to access: 1 high, 1 medium.",
    `high    plan   west: "root" is added with "administrator"${IF_MOVED}`,
    `medium  plan   east: "root" is removed${IF_MOVED}`,
  ]);

  const { lines } = await stack.review(stack.program, { script: "pulumi up --yes" });
  expect(lines.join("\n")).not.toContain(IF_MOVED);
  expect([east.admin("root"), west.admin("root")?.access]).toEqual([undefined, ["administrator"]]);
});
