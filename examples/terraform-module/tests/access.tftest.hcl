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

run "an_admin_has_attributes_a_password_version_and_an_end_date" {
  command = plan

  module {
    source = "./modules/access"
  }

  variables {
    admins = {
      "backup"    = { access = ["read"], attributes = { owner = "storage" }, password_version = 2 }
      "email=ann" = { access = ["read"], auth_method = "Idp", expires_at = "2999-01-01" }
    }
  }

  assert {
    condition     = element_cluster_admin.this["backup"].attributes.owner == "storage"
    error_message = "The account must get its attributes."
  }

  assert {
    condition     = element_cluster_admin.this["backup"].password_wo_version == 2
    error_message = "The account must get its password's version."
  }

  assert {
    condition     = element_cluster_admin.this["email=ann"].expires_at == "2999-01-01"
    error_message = "The account must get its end date."
  }
}

# A new account needs a password, and an import needs a cluster. So this account is one that has ended.
run "a_local_admin_may_have_no_password" {
  command = plan

  module {
    source = "./modules/access"
  }

  variables {
    admins = { "intern" = { access = ["read"], expires_at = "2020-01-01" } }
  }

  assert {
    condition     = element_cluster_admin.this["intern"].expired
    error_message = "An account that has ended must need no password."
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
