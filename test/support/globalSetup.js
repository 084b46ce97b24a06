// Finds or builds the Pulumi CLI once, before the workers start.
module.exports = () => require("../../dist/tools/pulumiCli").pulumiCli();
