data "element_cluster_admins" "all" {}

output "everyone" {
  value = data.element_cluster_admins.all.cluster_admins[*].username
}
