import pulumi
import pulumi_element as element

config = pulumi.Config()

# The username and the password come from ELEMENTSW_USERNAME and ELEMENTSW_PASSWORD.
east = element.Provider(
    "east",
    endpoint=config.require("eastEndpoint"),
    fingerprint=config.require("eastFingerprint"),
)
on_east = pulumi.ResourceOptions(provider=east)

backup = element.ClusterAdmin(
    "backup",
    username="backup",
    password=config.require_secret("backupPassword"),
    access=[element.AccessType.VOLUMES, element.AccessType.READ],
    attributes={"owner": "storage"},
    accept_eula=True,
    opts=on_east,
)

element.LoginBanner("notice", banner="Authorised use only.", opts=on_east)
element.ClusterAdminAllowlist("nobody-else", usernames=[backup.username], opts=on_east)

pulumi.export("backupId", backup.cluster_admin_id)
