data "element_login_banner" "current" {}

output "banner_is_shown" {
  value = data.element_login_banner.current.enabled
}
