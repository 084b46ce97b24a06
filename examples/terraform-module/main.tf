terraform {
  required_version = ">= 1.11"

  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}

variable "clusters" {
  description = "The management address of each cluster, and the SHA-256 of its certificate."
  type = object({
    east = object({ endpoint = string, fingerprint = string })
    west = object({ endpoint = string, fingerprint = string })
  })
}

variable "passwords" {
  description = "The password of each local admin, by username. An account that exists already needs none."
  type        = map(string)
  default     = {}
  sensitive   = true
  ephemeral   = true
}

locals {
  banner = "Authorised use only."

  admins = {
    "backup"                = { access = ["volumes", "read"], attributes = { owner = "storage" }, password_version = 1 }
    "email=joe@example.com" = { access = ["reporting", "read"], auth_method = "Idp" }
    "group=storage owners"  = { access = ["administrator"], auth_method = "Idp" }
  }
}

provider "element" {
  alias       = "east"
  name        = "east"
  endpoint    = var.clusters.east.endpoint
  fingerprint = var.clusters.east.fingerprint
}

provider "element" {
  alias       = "west"
  name        = "west"
  endpoint    = var.clusters.west.endpoint
  fingerprint = var.clusters.west.fingerprint
}

module "east" {
  source    = "./modules/access"
  providers = { element = element.east }
  admins    = local.admins
  passwords = var.passwords
  banner    = local.banner
}

module "west" {
  source    = "./modules/access"
  providers = { element = element.west }
  admins    = local.admins
  passwords = var.passwords
  banner    = local.banner
}
