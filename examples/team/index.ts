import * as path from "path";
import * as pulumi from "@pulumi/pulumi";
import * as element from "pulumi-netapp-element";

const config = new pulumi.Config();

const roles = {
  owner: ["administrator"],
  operator: ["volumes", "accounts", "reporting", "read"],
  auditor: ["reporting", "read"],
} satisfies Record<string, element.AccessType[]>;

const groups: Record<string, keyof typeof roles> = {
  "storage-owners": "owner",
  "storage-operators": "operator",
  "security-audit": "auditor",
};

const ldap = new element.LdapAuthentication("ldap", {
  serverUris: ["ldaps://ldap1.example.com", "ldaps://ldap2.example.com"],
  searchBindDn: "cn=element,ou=services,dc=example,dc=com",
  searchBindPassword: config.requireSecret("bindPassword"),
  userSearchBaseDn: "ou=people,dc=example,dc=com",
  userSearchFilter: "(&(objectClass=person)(sAMAccountName=%USERNAME%))",
  groupSearchBaseDn: "ou=groups,dc=example,dc=com",
});

const groupAdmins = Object.entries(groups).map(
  ([group, role]) =>
    new element.ClusterAdmin(
      group,
      {
        username: `cn=${group},ou=groups,dc=example,dc=com`,
        authMethod: "Ldap",
        access: roles[role],
        attributes: { role },
        acceptEula: true,
      },
      { dependsOn: ldap },
    ),
);

const monitoring = new element.ClusterAdmin("monitoring", {
  username: "monitoring",
  password: config.requireSecret("monitoringPassword"),
  access: roles.auditor,
  acceptEula: true,
});

new element.LoginBanner("notice", { banner: element.readBannerFile(path.join(__dirname, "banner.txt")) });

new element.ClusterAdminAllowlist("nobody-else", {
  usernames: [...groupAdmins, monitoring].map((admin) => admin.username),
});

// Give the provider an account of its own. What it does as the primary admin counts as drift.
new element.AccessMonitor("watch", { reviewedUntil: "2026-01-01" });
