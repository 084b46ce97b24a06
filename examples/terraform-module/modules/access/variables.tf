variable "admins" {
  description = "The accounts, by username."
  type = map(object({
    access           = set(string)
    auth_method      = optional(string, "Cluster")
    attributes       = optional(map(string))
    password_version = optional(number)
    expires_at       = optional(string)
  }))

  # An account that may manage admins can make itself an administrator.
  validation {
    condition = alltrue([
      for admin in var.admins : length(setintersection(admin.access, ["administrator", "clusterAdmin", "clusterAdmins"])) == 0
      if admin.auth_method == "Cluster"
    ])
    error_message = "A local account may not manage admins. Give that access to an LDAP or IdP admin."
  }
}

variable "passwords" {
  description = "The password of each local admin, by username. An account that exists already needs none."
  type        = map(string)
  default     = {}
  sensitive   = true
  ephemeral   = true
}

variable "banner" {
  description = "The text on the login page."
  type        = string
}
