// Installs Terraform and OpenTofu if they are missing, before the workers start.
module.exports = () => require("../../dist/tools/terraformCli").terraformCli("tofu");
