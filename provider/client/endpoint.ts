import { isIPv6 } from "node:net";

export interface Endpoint {
  /** A name or an IP address, without brackets. */
  host: string;
  port: number;
  /** `host:port`, the same for every way of writing it. */
  address: string;
}

/** A string says what is wrong. It never repeats the text, which may hold a pasted password. */
export function parseEndpoint(text: string): Endpoint | string {
  const [, scheme = "https", rest = ""] = /^(?:([a-z][a-z0-9+.-]*):\/\/)?(.*)$/is.exec(text.trim()) ?? [];
  if (scheme.toLowerCase() !== "https") {
    return "must use https://, since every request carries the password. Write https:// or leave the scheme out";
  }
  if (rest.includes("@")) return "must not hold credentials. Give them as username and password";

  const [authority = "", ...path] = rest.split("/");
  const href = `https://${isIPv6(authority) ? `[${authority}]` : authority}`;
  if (/[\s?#\\]/.test(authority) || !URL.canParse(href) || !/^(json-rpc(\/[\d.]*)?\/?)?$/.test(path.join("/"))) {
    return "is not a cluster address. Write a name or an IP address, such as 192.0.2.10, sf.example.com:443 or [2001:db8::10]:443";
  }
  const url = new URL(href);
  const port = Number(url.port || 443);
  return { host: url.hostname.replace(/^\[|\]$/g, ""), port, address: `${url.hostname}:${port}` };
}
