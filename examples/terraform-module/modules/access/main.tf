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
  password_wo = each.value.auth_method == "Cluster" ? var.passwords[each.key] : null
  accept_eula = true
}

resource "element_cluster_admin_allowlist" "this" {
  usernames = [for admin in element_cluster_admin.this : admin.username]
}

resource "element_login_banner" "this" {
  banner = var.banner
}
