resource "element_cluster_admin" "owners" {
  username    = "group=storage-owners"
  auth_method = "Idp"
  access      = ["administrator"]
  accept_eula = true
}

resource "element_idp_authentication" "sso" {
  idp_name     = "corp"
  idp_metadata = file("idp-metadata.xml")
  enabled      = true
  depends_on   = [element_cluster_admin.owners]
}
