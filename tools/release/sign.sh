#!/bin/sh
# Usage: sign.sh FOLDER VERSION
# The folder has a release's files for all platforms. This lists their checksums, and signs the lists with gpg's default key.
set -eu
cd "$1"
terraform="terraform-provider-element_$2"
sha256sum "$terraform"_*.zip "${terraform}_manifest.json" >"${terraform}_SHA256SUMS"
sha256sum "pulumi-netapp-element-$2.tgz" "pulumi-resource-element-v$2"-*.tar.gz >"pulumi-netapp-element_$2_checksums.txt"
for list in "${terraform}_SHA256SUMS" "pulumi-netapp-element_$2_checksums.txt"; do
  # Terraform's registry takes a binary signature, and no armoured one.
  printf %s "${GPG_PASSPHRASE:-}" | gpg --batch --yes --pinentry-mode loopback --passphrase-fd 0 --no-armor --detach-sign "$list"
done
