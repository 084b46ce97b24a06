data "element_current_cluster_admin" "self" {}

output "own_access" {
  value = data.element_current_cluster_admin.self.access
}
