// Pulumi gives an import none of a resource's inputs, so each cluster of a fleet gets an explicit provider.
import { YAMLMap } from "yaml";
import {
  adminGroups,
  type AdoptedCluster,
  ALLOWLIST_NOTE,
  clusterHeading,
  howToDelete,
  Identifiers,
  INTRODUCTION,
  methodOf,
  MONITOR_NOTE,
  nameOn,
  ofKind,
  type Options,
  type Program,
} from "./adoption";
import { type Adoptable, asDeclared } from "./inventory";
import { NOTHING, Reference, YamlWriter } from "./yamlText";

export const YAML_PASSWORD = "password: ${<key>}";

/** Config, variables and resources share one set of names, and Pulumi keeps one for itself. */
const RESERVED = ["pulumi", NOTHING];

class ProjectWriter {
  readonly yaml = new YamlWriter();
  readonly resources = new YAMLMap();
  readonly config: Record<string, unknown> = {};
  readonly secrets: Program["secrets"] = [];
  private readonly identifiers = new Identifiers(RESERVED);
  /** The lines that are to stand above the next resource. */
  private comments: string[] = [];

  constructor(private readonly options: Options) {}

  addCluster(cluster: AdoptedCluster): void {
    const { protect, allowlist, monitorFrom } = this.options;
    this.comments.push(
      ...clusterHeading(cluster).map((heading) => `---- ${heading} ----`),
      ...cluster.omissions.map((omission) => omission(asDeclared)),
    );
    const provider = this.addRoute(cluster);
    const add = (kind: string, name: string, properties: object, options: object = {}): string =>
      this.add(this.identifiers.make(cluster.route.name, name), {
        type: `element:${kind}`,
        name: nameOn(cluster, name),
        properties,
        options:
          provider || protect || "import" in options
            ? { provider, protect: protect || undefined, ...options }
            : undefined,
      });
    const adopt = ({ kind, name, inputs, id, note }: Adoptable, needs: string[] = []): string => {
      if (note) this.comments.push(note(asDeclared));
      return add(kind, name, inputs, {
        import: id,
        dependsOn: needs.length > 0 ? needs.map((key) => new Reference(key)) : undefined,
      });
    };

    for (const banner of ofKind(cluster, "LoginBanner")) adopt(banner);
    const ldap = ofKind(cluster, "LdapAuthentication").map((each) => adopt(each));
    const admins = adminGroups(cluster).flatMap((group) => {
      this.comments.push(group.heading);
      return group.admins.map((admin) => ({ admin, key: adopt(admin, methodOf(admin) === "Ldap" ? ldap : []) }));
    });
    const keys = admins.map(({ key }) => key);
    for (const signOn of ofKind(cluster, "IdpAuthentication")) adopt(signOn, keys);
    if (allowlist) {
      this.comments.push(ALLOWLIST_NOTE);
      const usernames = admins
        .filter(({ admin }) => admin.canBeListed)
        .map(({ key }) => new Reference(`${key}.username`));
      add("ClusterAdminAllowlist", "nobody-else", { usernames });
    }
    if (cluster.canBeMonitored) {
      this.comments.push(MONITOR_NOTE);
      add("AccessMonitor", "watch", { reviewedUntil: monitorFrom });
    }
  }

  /** Declares how the cluster is reached. Returns its provider, unless that is the default one. */
  private addRoute({ route: { name, settings, password } }: AdoptedCluster): Reference | undefined {
    if (name === undefined) {
      // With the address in the project, a stray variable cannot lead the imports to another cluster.
      const missing = this.options.usesStackConfig ? {} : settings;
      for (const [setting, value] of Object.entries(missing)) this.config[`element:${setting}`] = { value };
      return undefined;
    }
    const key = this.identifiers.make(name, "provider");
    const source = password === "own" ? this.addSecret(name) : "element:password";
    const properties = { ...settings, password: password === "environment" ? undefined : new Reference(source) };
    return new Reference(this.add(key, { type: "pulumi:providers:element", properties }));
  }

  private addSecret(cluster: string): string {
    const key = this.identifiers.make(cluster, "password");
    this.config[key] = { type: "string", secret: true };
    this.secrets.push({ key, cluster });
    return key;
  }

  private add(key: string, resource: Record<string, unknown>): string {
    const name = resource.name === key ? undefined : resource.name;
    this.resources.items.push(this.yaml.pair(key, { ...resource, name }, this.comments.splice(0)));
    return key;
  }
}

/** A whole Pulumi.yaml. */
export function yamlProject(clusters: AdoptedCluster[], options: Options, projectName: string): Program {
  const writer = new ProjectWriter(options);
  for (const cluster of clusters) writer.addCluster(cluster);
  const { yaml, config, resources, secrets } = writer;
  const project = {
    name: projectName,
    runtime: "yaml",
    config: Object.keys(config).length > 0 ? config : undefined,
    variables: yaml.needsNothing ? { [NOTHING]: "" } : undefined,
    resources,
  };
  const comments = [
    INTRODUCTION,
    howToDelete(options),
    `A cluster tells no password. To watch a local admin's, add ${YAML_PASSWORD} to its properties.`,
  ];
  return { text: yaml.text(project, comments), secrets };
}
