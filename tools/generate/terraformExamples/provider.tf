terraform {
  required_version = ">= 1.11"

  required_providers {
    element = { source = "terraform.local/local/element" }
  }
}

# The username and the password come from ELEMENTSW_USERNAME and ELEMENTSW_PASSWORD.
provider "element" {
  endpoint    = "192.0.2.10"
  fingerprint = "<the SHA-256 of its certificate>"
}
