import { AdminList } from "../../provider/cluster/admins/adminList";

const account = (clusterAdminID, username) => ({
  clusterAdminID,
  username,
  access: [],
  attributes: {},
  authMethod: "Cluster",
});

test("writes that end while a listing is under way survive it", async () => {
  const list = new AdminList();
  await list.replace(async () => [account(2, "old")]);
  await list.replace(async () => {
    list.drop(account(2, "old"));
    list.put(account(3, "new"));
    return [account(2, "old")];
  });
  expect([list.all(), list.findByName("old")]).toEqual([[account(3, "new")], undefined]);
});

test("a replayed removal spares an account that has since taken the ID", async () => {
  const list = new AdminList();
  await list.replace(async () => {
    list.drop(account(2, "old"));
    return [account(2, "newcomer")];
  });
  expect(list.all()).toEqual([account(2, "newcomer")]);
});
