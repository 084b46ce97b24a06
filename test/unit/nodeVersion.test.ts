import { satisfies } from "semver";
import { engines } from "../../package.json";
import { whyNodeIsTooOld } from "../../provider/util/nodeVersion";

test("the versions of Node that are accepted are those in engines", () => {
  const versions = Array.from({ length: 30 * 30 }, (_, index) => `${Math.floor(index / 30)}.${index % 30}.0`);
  expect(versions.filter((version) => whyNodeIsTooOld(version) === undefined)).toEqual(
    versions.filter((version) => satisfies(version, engines.node)),
  );
});
