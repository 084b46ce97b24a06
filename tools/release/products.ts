// The names of this platform's archives, and of the executable in each.
import { goPlatform } from "../../provider/util/platform";
import { VERSION } from "../../provider/util/version";

export interface Product {
  archive: string;
  executable: string;
}

const { os, arch } = goPlatform();
const extension = os === "windows" ? ".exe" : "";

export const PLUGIN: Product = {
  archive: `pulumi-resource-element-v${VERSION}-${os}-${arch}.tar.gz`,
  executable: `pulumi-resource-element${extension}`,
};

export const TERRAFORM: Product = {
  archive: `terraform-provider-element_${VERSION}_${os}_${arch}.zip`,
  executable: `terraform-provider-element_v${VERSION}${extension}`,
};
