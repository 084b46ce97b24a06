import {
  to = element_login_banner.notice
  id = "login-banner"
}
