name: python
description: An admin, a banner and an allowlist, through an explicit provider
runtime:
  name: python
  options:
    toolchain: pip
    virtualenv: venv
