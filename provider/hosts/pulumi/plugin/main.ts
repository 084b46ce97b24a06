// The entry of the plugin's bundle, which the engine starts as `pulumi-resource-element`.
import { engineAddress } from "../process";
import { serve } from "./serve";
import { providerService } from "./service";

serve(providerService(engineAddress()));
