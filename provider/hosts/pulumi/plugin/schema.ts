// The Pulumi schema of the package `element`, made from the declarations of the resources, the lookups and the settings.
import type { Definition } from "../../../schema/definition";
import { describeFields, describeSettings, type FieldInfo, type FieldType } from "../../../schema/fieldInfo";
import { describeConnectionType, describeTarget } from "../targetFields";
import type { Lookup } from "../../../schema/lookup";
import { LOOKUPS, RESOURCES } from "../../../resources";
import { type Props, withoutUndefined } from "../../../util/json";
import { pluginType } from "../urn";
import { VERSION } from "../../../util/version";

const namesOf = (fields: FieldInfo[]): string[] | undefined =>
  fields.length > 0 ? fields.map(({ name }) => name) : undefined;

const withoutDefault = (field: FieldInfo): FieldInfo => ({ ...field, default: undefined });

/** Builds the parts of a schema, and gathers the named types that they refer to. */
class SchemaBuilder {
  readonly types: Props = {};

  type(type: FieldType): Props {
    switch (type.kind) {
      case "json":
        return { type: "object", additionalProperties: { $ref: "pulumi.json#/Any" } };
      case "list":
        return { type: "array", items: this.type(type.items) };
      case "enum": {
        const values = type.values.map((value) => ({ value }));
        const reference = this.declare(type, { type: "string", enum: values });
        return type.isOpen ? { oneOf: [{ type: "string" }, reference] } : reference;
      }
      case "object":
        // A generated SDK would fill the defaults in, and the value would then differ from a dynamic resource's.
        return this.declare(type, this.object(type.fields.map(withoutDefault)));
      default:
        return { type: type.kind };
    }
  }

  properties(fields: FieldInfo[]): Props {
    const property = (field: FieldInfo): Props =>
      withoutUndefined({
        ...(field.orList ? this.oneOrList(field.type) : this.type(field.type)),
        description: field.description,
        // Pulumi has defaults for single values only. The plugin fills in the others.
        default: typeof field.default === "object" ? undefined : field.default,
        secret: field.secret || undefined,
      });
    return Object.fromEntries(fields.map((field) => [field.name, property(field)]));
  }

  object(fields: FieldInfo[]): Props {
    return { type: "object", properties: this.properties(fields), required: namesOf(fields.filter((f) => f.required)) };
  }

  resource(definition: Definition): Props {
    const { description, inputs, outputs } = definition;
    const ownInputs = [...describeFields(inputs), ...describeTarget()];
    const allOutputs = [...ownInputs, ...describeFields(outputs)];
    return {
      description,
      type: "object",
      inputProperties: this.properties(ownInputs),
      requiredInputs: namesOf(ownInputs.filter((field) => field.required)),
      properties: this.properties(allOutputs.map(withoutDefault)),
      required: namesOf(allOutputs.filter((field) => field.required || field.default !== undefined)),
      stateInputs: definition.find && this.object(describeTarget()),
    };
  }

  function({ description, args, result }: Lookup): Props {
    return {
      description,
      inputs: this.object([...describeFields(args), ...describeTarget()]),
      outputs: this.object(describeFields(result)),
    };
  }

  settings(): Props {
    // The plugin reads the environment itself. As a default in the schema, a variable's value would be stored in state,
    // and any other default would outrank the variable.
    const settings = describeSettings().map((field) => {
      if (field.variables.length === 0) return field;
      const fallback = `If it is not set, the provider reads ${field.variables.map((name) => `\`${name}\``).join(" or ")}.`;
      return { ...withoutDefault(field), description: `${field.description} ${fallback}` };
    });
    const clusters = {
      type: "object",
      additionalProperties: this.type(describeConnectionType()),
      description: "More clusters by name. A resource picks one with its input `cluster`.",
      secret: true,
    };
    return { ...this.properties(settings), clusters };
  }

  private oneOrList(type: FieldType): Props {
    return { oneOf: [this.type(type), this.type({ kind: "list", items: type })] };
  }

  private declare({ name, description }: { name: string; description: string }, spec: Props): Props {
    this.types[pluginType(name)] = { description, ...spec };
    return { $ref: `#/types/${pluginType(name)}` };
  }
}

export function packageSchema(): Props {
  const builder = new SchemaBuilder();
  const settings = builder.settings();
  // Without this, a generated SDK asks for version 0.0.0 of the plugin.
  const language = { respectSchemaVersion: true };
  return {
    name: "element",
    version: VERSION,
    displayName: "NetApp Element",
    description: "The admin accounts, LDAP, single sign-on and login banner of NetApp Element (SolidFire) clusters.",
    license: "MIT",
    config: { variables: settings },
    provider: { description: "The connection to one Element cluster.", type: "object", inputProperties: settings },
    resources: Object.fromEntries(RESOURCES.map((each) => [pluginType(each.kind), builder.resource(each)])),
    functions: Object.fromEntries(LOOKUPS.map((each) => [pluginType(each.name), builder.function(each)])),
    types: builder.types,
    language: { csharp: language, go: language, nodejs: language, python: language },
  };
}
