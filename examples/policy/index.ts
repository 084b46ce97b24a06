import { PolicyPack, type ReportViolation, validateResourceOfType } from "@pulumi/policy";
import { ClusterAdmin } from "pulumi-netapp-element";

// An account that may manage admins can make itself an administrator.
const FORBIDDEN = ["administrator", "clusterAdmin", "clusterAdmins"];

function checkAccess(access: readonly string[], report: ReportViolation): void {
  for (const type of access.filter((each) => FORBIDDEN.includes(each))) report(`The access ${type} is not allowed.`);
}

new PolicyPack("storage", {
  policies: [
    {
      name: "no-administrator",
      description: "Nobody gets the access administrator.",
      enforcementLevel: "mandatory",
      validateResource: [
        validateResourceOfType(ClusterAdmin, (admin, _, report) => checkAccess(admin.access, report)),
        ({ type, props }, report) => {
          if (type === "element:index:ClusterAdmin") checkAccess(props.access, report);
        },
      ],
    },
  ],
});
