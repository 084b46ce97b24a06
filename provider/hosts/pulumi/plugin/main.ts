// The entry of the plugin's bundle, which the engine starts as `pulumi-resource-element`.
import { engineAddress } from "../engineAddress";
import { serve } from "./serve";
import { providerService } from "./service";

serve(providerService(engineAddress()));
