// Pulumi gives an import none of a resource's inputs, so each cluster of a fleet gets an explicit provider.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { YAMLMap } from "yaml";
import { isDefaultProvider } from "../../provider/hosts/pulumi/urn";
import { readTextFile } from "../../provider/util/files";
import { VERSION } from "../../provider/util/version";
import type { ClusterGraph, DeclaredResource, Options } from "./graph";
import {
  clusterComments,
  type Code,
  Identifiers,
  logicalName,
  type Program,
  pulumiIntroduction,
  resourceComments,
} from "./printer";
import { configValue, EMPTY_VARIABLE, reference, YamlWriter } from "./yamlText";

export const YAML_PASSWORD = "password: ${<key>}";

/** Config, variables and resources share one set of names, and Pulumi keeps one for itself. */
const RESERVED = ["pulumi", EMPTY_VARIABLE];

const VERSION_NOTE = "Keep the version option. Without it, Pulumi takes the setting name for the name of a plugin.";

class YamlPrinter {
  readonly yaml = new YamlWriter();
  readonly resources = new YAMLMap();
  readonly config: Record<string, unknown> = {};
  readonly secrets: Program["secrets"] = [];
  /** Whether any provider has the setting `name`. */
  hasName = false;
  private readonly identifiers = new Identifiers("camel", RESERVED);
  /** The lines that are to stand above the next resource. */
  private comments: string[] = [];

  addCluster(cluster: ClusterGraph): void {
    this.comments.push(...clusterComments(cluster));
    const provider = this.addProvider(cluster);
    const keyOf = (resource: DeclaredResource): string => this.identifiers.of(cluster, resource);

    for (const resource of cluster.resources) {
      const { kind, inputs, importId, protect, dependsOn, usernamesOf } = resource;
      const usernames = usernamesOf?.map((admin) => reference(`${keyOf(admin)}.username`));
      const options = {
        provider,
        version: provider ? undefined : this.versionFor(cluster.settings.name),
        protect: protect || undefined,
        import: importId,
        dependsOn: dependsOn.length > 0 ? dependsOn.map(keyOf).map(reference) : undefined,
      };
      this.comments.push(...resourceComments(resource));
      this.add(keyOf(resource), {
        type: `element:${kind}`,
        name: logicalName(cluster, resource),
        properties: { ...inputs, usernames },
        options: Object.values(options).some(Boolean) ? options : undefined,
      });
    }
  }

  /** Declares how the cluster is reached. Returns its provider, unless that is the default one. */
  private addProvider({ name, label, settings, isInStackConfig, passwordSource }: ClusterGraph): Code | undefined {
    if (name === undefined) {
      // With the address in the project, a stray variable cannot lead the imports to another cluster.
      const missing = isInStackConfig ? {} : settings;
      for (const [setting, value] of Object.entries(missing))
        this.config[`element:${setting}`] = { value: configValue(value) };
      return undefined;
    }
    const key = this.identifiers.make(name, "provider");
    const source = passwordSource === "own" ? this.addSecret(name, label) : "element:password";
    const providerName = /^[A-Za-z][\w.-]*$/.test(name) && !isDefaultProvider(name) ? name : key;
    const properties = {
      ...settings,
      // Without this setting, warnings and reviews call a cluster by the name of its provider.
      name: settings.name === providerName ? undefined : settings.name,
      password: passwordSource === "environment" ? undefined : reference(source),
    };
    const version = this.versionFor(properties.name);
    const options = version === undefined ? undefined : { version };
    this.add(key, { type: "pulumi:providers:element", name: providerName, properties, options });
    return reference(key);
  }

  /** The `version` option that a provider with this `name` needs, or that a resource of such a default provider needs. */
  private versionFor(name: unknown): string | undefined {
    if (name === undefined) return undefined;
    this.hasName = true;
    return VERSION;
  }

  private addSecret(name: string, cluster = name): string {
    const key = this.identifiers.make(name, "password");
    this.config[key] = { type: "string", secret: true };
    this.secrets.push({ key, cluster });
    return key;
  }

  private add(key: string, resource: Record<string, unknown>): void {
    const name = resource.name === key ? undefined : resource.name;
    this.resources.items.push(this.yaml.pair(key, { ...resource, name }, this.comments.splice(0)));
  }
}

/** A whole Pulumi.yaml. */
export function printYaml(clusters: ClusterGraph[], options: Options, projectName: string): Program {
  const printer = new YamlPrinter();
  for (const cluster of clusters) printer.addCluster(cluster);
  const { yaml, config, resources, secrets } = printer;
  const project = {
    name: projectName,
    runtime: "yaml",
    config: Object.keys(config).length > 0 ? config : undefined,
    variables: yaml.needsEmptyVariable ? { [EMPTY_VARIABLE]: "" } : undefined,
    resources,
  };
  const introduction = pulumiIntroduction(options, `${YAML_PASSWORD} to its properties`);
  return { text: yaml.text(project, printer.hasName ? [...introduction, VERSION_NOTE] : introduction), secrets };
}

/** The project may be an earlier import of a whole fleet. */
const MAX_MEGABYTES = 100;

/** The name of the project that is in the file's folder, so that its stacks stay its own, or else that folder's name. */
export function projectName(out = "Pulumi.yaml"): string {
  const folder = dirname(resolve(out));
  const project = resolve(folder, "Pulumi.yaml");
  const existing = existsSync(project)
    ? /^name:\s*["']?([\w.-]+)/m.exec(readTextFile(project, MAX_MEGABYTES))?.[1]
    : undefined;
  const name = basename(folder)
    .replace(/[^\w.-]+/g, "-")
    .slice(0, 100);
  // Under these two names, a project's own config would be taken for the provider's or for Pulumi's.
  return existing ?? (/[a-z]/i.test(name) && !["element", "pulumi"].includes(name) ? name : "storage");
}
