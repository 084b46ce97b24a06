// The entry of the Terraform provider's bundle, which the CLI starts as `terraform-provider-element`.
import { serve } from "./serve";
import { providerService } from "./service";

serve(providerService());
