resource "element_cluster_admin" "owners" {
  username    = "group=storage-owners"
  auth_method = "Idp"
  access      = ["administrator"]
  accept_eula = true
}

resource "element_idp_authentication" "sso" {
  idp_name     = "corp"
  idp_metadata = file("idp-metadata.xml")
  enabled      = false # Set it to true once the identity provider has loaded sp_metadata_url.
  depends_on   = [element_cluster_admin.owners]
}
