// Writes down what the program declares, for the provider to read before a delete.
import { connect } from "node:http2";
import * as pulumi from "@pulumi/pulumi";
import {
  type Declaration,
  type DeclarationFiles,
  declarationFiles,
  objectKey,
} from "../provider/hosts/pulumi/dynamic/declarations";
import { cached } from "../provider/util/cached";
import { engineAddress } from "./engine";

type Publish = DeclarationFiles["publish"];

/**
 * Keeps the declarations for as long as the engine runs. A program of the Automation API may end before its engine deletes,
 * and its process may go on to another engine at the same address. So an idle connection tells when this one has gone.
 */
function openFor(address: string): Publish {
  const files = declarationFiles(address);
  let isOpen = true;
  const withdraw = (): void => {
    isOpen = false;
    process.off("exit", withdraw);
    files.close();
    runs.delete(address);
  };
  process.once("exit", withdraw);
  const connection = connect(`http://${address}`).once("close", withdraw);
  connection.on("error", () => undefined).unref();
  return (entry) => {
    if (isOpen) files.publish(entry);
  };
}

const runs = new Map<string, Publish>();
let count = 0;

/** A preview deletes nothing, and neither does a program under mocks. */
function publisher(): Publish | undefined {
  const address = engineAddress();
  return address === undefined || pulumi.runtime.isDryRun() ? undefined : cached(runs, address, () => openFor(address));
}

/** Declares a resource at once, and again when its full name and its username are known. They may never be. */
export function declare(kind: string, name: string, fullName: string | Promise<string>, username: unknown): void {
  const publish = publisher();
  if (!publish) return;
  const declaration: Declaration = { number: count++, kind, resource: name };
  const add = (facts: Partial<Declaration>): void => {
    publish(Object.assign(declaration, facts));
  };
  const isDeferred = pulumi.Output.isInstance(username) || username instanceof Promise;
  add(isDeferred ? {} : { object: objectKey(username) });
  if (isDeferred) {
    pulumi.output(username as pulumi.Input<string | undefined>).apply((value) => {
      if (value !== undefined) add({ object: objectKey(value) });
    });
  }
  if (fullName instanceof Promise) {
    void fullName.then((resource) => {
      add({ resource });
    });
  }
}

export function declareFailedLookup(name: string): void {
  publisher()?.({ failedLookup: name });
}
