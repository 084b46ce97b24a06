// The entry of the Terraform provider's bundle, which the CLI starts as `terraform-provider-element`.
import { findCli } from "./guard/cliProcess";
import { serve } from "./serve";
import { providerService } from "./service";

const cli = findCli();
serve(providerService(cli), cli?.pid);
