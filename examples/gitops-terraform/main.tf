terraform {
  required_version = ">= 1.11"

  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}

variable "monitoring_password" {
  type      = string
  sensitive = true
  ephemeral = true
}

resource "element_cluster_admin" "monitoring" {
  username    = "monitoring"
  access      = ["reporting", "read"]
  accept_eula = true

  # A merge sends the password only if the version has changed, so raise it with each new value.
  # The nightly check tries the password whatever the version is.
  password_wo         = var.monitoring_password
  password_wo_version = 1
  verify_password     = true
}

resource "element_login_banner" "notice" {
  banner = "Authorised use only."
}

resource "element_cluster_admin_allowlist" "nobody_else" {
  usernames = [element_cluster_admin.monitoring.username]
}

# Give the provider an account of its own. What it does as the primary admin counts as drift.
# Raise the date in a commit of its own, once someone has accounted for the changes up to then.
resource "element_access_monitor" "watch" {
  reviewed_until = "2026-01-01"
}
