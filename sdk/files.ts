import * as pulumi from "@pulumi/pulumi";
import { FileError, readTextFile } from "../provider/util/files";

function read(path: string): string {
  try {
    return readTextFile(path);
  } catch (error) {
    // Pulumi prints a RunError without its stack.
    throw error instanceof FileError ? new pulumi.RunError(error.message) : error;
  }
}

/**
 * Reads a text file in UTF-8, or in UTF-16 with a byte-order mark. Line ends come back as LF. A file in another encoding,
 * or one that is empty or larger than 1 MB, is an error.
 */
export function readBannerFile(path: string): string {
  const text = read(path);
  if (text.trim() === "")
    throw new pulumi.RunError(
      `The banner file ${path} is empty. Put the text into it. To show no banner, declare banner: "" and enabled: false.`,
    );
  return text;
}

/**
 * Reads an identity provider's SAML metadata from a file, in the encodings that {@link readBannerFile} reads. The text
 * is sent as UTF-8, so an XML declaration that names another encoding is corrected.
 */
export function readIdpMetadataFile(path: string): string {
  const text = read(path);
  if (!text.trimStart().startsWith("<"))
    throw new pulumi.RunError(`${path} does not hold SAML metadata, which is XML.`);
  return text.replace(/^(\s*<\?xml[^>]*\sencoding\s*=\s*["'])(?!utf-8["'])[^"']*/i, "$1UTF-8");
}
