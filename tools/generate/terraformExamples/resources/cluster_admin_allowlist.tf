resource "element_cluster_admin_allowlist" "nobody_else" {
  usernames = ["break-glass", "cn=operators,ou=groups,dc=example,dc=com"]
}
