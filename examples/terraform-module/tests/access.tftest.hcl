# A plan of new resources needs no cluster and no credentials if a fingerprint is pinned. This one is made up.
provider "element" {
  endpoint    = "127.0.0.1"
  fingerprint = "0000000000000000000000000000000000000000000000000000000000000000"
}

variables {
  banner    = "Authorised use only."
  passwords = { backup = "only for this test" }
}

run "every_admin_is_on_the_allowlist" {
  command = plan

  module {
    source = "./modules/access"
  }

  variables {
    admins = {
      "backup"    = { access = ["read"] }
      "group=ops" = { access = ["administrator"], auth_method = "Idp" }
    }
  }

  assert {
    condition     = toset(element_cluster_admin_allowlist.this.usernames) == toset(["backup", "group=ops"])
    error_message = "The allowlist must have the declared admins and nobody else."
  }
}

run "a_local_administrator_is_refused" {
  command = plan

  module {
    source = "./modules/access"
  }

  variables {
    admins = { "backup" = { access = ["administrator"] } }
  }

  expect_failures = [var.admins]
}
