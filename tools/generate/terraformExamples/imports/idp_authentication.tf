import {
  to = element_idp_authentication.sso
  id = "corp"
}
