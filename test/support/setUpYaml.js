// Finds or builds the Pulumi CLI and its YAML host once, before the workers start.
module.exports = () => require("../../dist/tools/pulumiCli").pulumiCliWithYaml();
