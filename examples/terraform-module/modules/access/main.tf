# Who can log in to one cluster. Any other account counts as drift.
terraform {
  required_version = ">= 1.11"

  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}

resource "element_cluster_admin" "this" {
  for_each = var.admins

  username    = each.key
  access      = each.value.access
  auth_method = each.value.auth_method
  attributes  = each.value.attributes
  expires_at  = each.value.expires_at
  accept_eula = true

  # An account that has no entry keeps the password that it has.
  password_wo         = each.value.auth_method == "Cluster" ? lookup(var.passwords, each.key, null) : null
  password_wo_version = each.value.password_version

  # With a version, a plan sees a password that was changed by hand only if it is told to try it.
  verify_password = each.value.password_version == null ? null : true
}

resource "element_cluster_admin_allowlist" "this" {
  usernames = [for admin in element_cluster_admin.this : admin.username]
}

resource "element_login_banner" "this" {
  banner = var.banner
}
