variable "backup_password" {
  type      = string
  ephemeral = true
}

resource "element_cluster_admin" "backup" {
  username    = "backup"
  password_wo = var.backup_password
  access      = ["volumes", "read"]
  attributes  = { owner = "storage" }
  accept_eula = true
}
