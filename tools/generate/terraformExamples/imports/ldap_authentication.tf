import {
  to = element_ldap_authentication.ldap
  id = "ldap"
}
