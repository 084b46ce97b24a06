import {
  to = element_cluster_admin.backup
  id = "backup"
}
