resource "element_access_monitor" "watch" {
  reviewed_until = "2026-01-01"
  trusted_users  = ["hcc-service"]
}
