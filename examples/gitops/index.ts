import * as pulumi from "@pulumi/pulumi";
import { AccessMonitor, ClusterAdmin, ClusterAdminAllowlist, LoginBanner } from "pulumi-netapp-element";

const monitoring = new ClusterAdmin("monitoring", {
  username: "monitoring",
  password: new pulumi.Config().requireSecret("monitoringPassword"),
  access: ["reporting", "read"],
  acceptEula: true,
});

new LoginBanner("notice", { banner: "Authorised use only." });

new ClusterAdminAllowlist("nobody-else", { usernames: [monitoring.username] });

// Give the provider an account of its own. What it does as the primary admin counts as drift.
// Raise the date in a commit of its own, once someone has accounted for the changes up to then.
new AccessMonitor("watch", { reviewedUntil: "2026-01-01" });
