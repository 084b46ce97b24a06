import { PolicyPack, validateResourceOfType } from "@pulumi/policy";
import { ClusterAdmin } from "pulumi-netapp-element";

// An account that may manage admins can make itself an administrator.
const FORBIDDEN = ["administrator", "clusterAdmin", "clusterAdmins"];

new PolicyPack("storage", {
  policies: [
    {
      name: "no-administrator",
      description: "Nobody gets the access administrator.",
      enforcementLevel: "mandatory",
      validateResource: validateResourceOfType(ClusterAdmin, (admin, _, reportViolation) => {
        for (const type of admin.access.filter((each) => FORBIDDEN.includes(each))) {
          reportViolation(`The access ${type} is not allowed.`);
        }
      }),
    },
  ],
});
