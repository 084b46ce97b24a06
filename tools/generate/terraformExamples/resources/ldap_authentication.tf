variable "bind_password" {
  type      = string
  ephemeral = true
}

resource "element_ldap_authentication" "ldap" {
  server_uris                     = ["ldaps://ldap.example.com"]
  search_bind_dn                  = "cn=element,ou=services,dc=example,dc=com"
  search_bind_password_wo         = var.bind_password
  search_bind_password_wo_version = 1
  user_search_base_dn             = "ou=people,dc=example,dc=com"
  user_search_filter              = "(sAMAccountName=%USERNAME%)"
}
