resource "element_login_banner" "notice" {
  banner = file("banner.txt")
}
