terraform {
  required_version = ">= 1.11"

  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}

variable "backup_password" {
  type      = string
  sensitive = true
  ephemeral = true
}

resource "element_cluster_admin" "backup" {
  username    = "backup"
  password_wo = var.backup_password
  access      = ["volumes", "read"]
  accept_eula = true
}

resource "element_cluster_admin" "team" {
  for_each = {
    "group=storage-owners" = ["administrator"]
    "group=auditors"       = ["reporting", "read"]
  }

  username    = each.key
  auth_method = "Idp"
  access      = each.value
  accept_eula = true
}

resource "element_cluster_admin_allowlist" "nobody_else" {
  usernames = concat([element_cluster_admin.backup.username], keys(element_cluster_admin.team))
}

resource "element_login_banner" "notice" {
  banner = "Authorised use only."
}
