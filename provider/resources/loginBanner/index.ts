import { z } from "zod";
import { ElementError, quote } from "../../client/errors";
import type { Banner } from "../../client/methods";
import type { Context, Definition, Live } from "../../lifecycle/definition";
import { flag, limited } from "../../lifecycle/fields";

const LIMIT = 4096;

const asSent = (text: string): string => text.replace(/^\uFEFF+/, "").replace(/\r+\n/g, "\n");

// Whether a cluster keeps line ends as they were sent is not documented.
const comparable = (text: string): string => asSent(text).replaceAll("\r", "\n").replace(/\n+$/, "");

const sameText = (a: string, b: string): boolean => comparable(a) === comparable(b);

const schema = z.object({
  banner: limited(z.string("must be text.").transform(asSent), LIMIT),
  enabled: flag(true),
});

export type Inputs = z.output<typeof schema>;

function observe({ banner, enabled }: Banner, declared: Inputs): Live<Inputs> {
  return {
    id: "login-banner",
    state: { banner: sameText(banner, declared.banner) ? declared.banner : banner, enabled },
  };
}

async function current({ cluster }: Context<Inputs>, declared: Inputs): Promise<Live<Inputs>> {
  return observe((await cluster.client.read("GetLoginBanner", {})).loginBanner, declared);
}

async function set(
  { cluster, record }: Context<Inputs>,
  changes: Partial<Banner>,
  wanted: Inputs,
): Promise<Live<Inputs>> {
  const live = observe((await cluster.client.write("SetLoginBanner", changes)).loginBanner, wanted);
  record(live);
  if (live.state.banner === wanted.banner && live.state.enabled === wanted.enabled) return live;
  throw new ElementError(
    `${cluster.address} accepted the banner, but now has ${quote(live.state.banner)}, ${live.state.enabled ? "enabled" : "disabled"}. Declare it as the cluster keeps it.`,
  );
}

async function bringTo(context: Context<Inputs>, before: Live<Inputs>, inputs: Inputs): Promise<Live<Inputs>> {
  const banner = before.state.banner === inputs.banner ? undefined : inputs.banner;
  const enabled = before.state.enabled === inputs.enabled ? undefined : inputs.enabled;
  if (banner === undefined && enabled === undefined) return before;
  context.record(before);
  return set(context, { banner, enabled }, inputs);
}

async function takeOver(context: Context<Inputs>, inputs: Inputs): Promise<Live<Inputs>> {
  const live = await current(context, inputs);
  const { banner } = live.state;
  if (banner !== "" && banner !== inputs.banner) context.warn(`replacing the banner that was there: ${quote(banner)}`);
  return live;
}

export const loginBanner: Definition<Inputs> = {
  kind: "LoginBanner",
  schema,
  same: { banner: sameText },
  subject: () => "the login banner",

  review({ banner = "" }, { warn }) {
    const bytes = Buffer.byteLength(banner);
    if (bytes > LIMIT)
      warn(`banner takes ${bytes} bytes. A cluster that counts its limit of ${LIMIT} in bytes will refuse it.`);
  },

  create: async (context, inputs) => bringTo(context, await takeOver(context, inputs), inputs),
  adopt: takeOver,
  read: (context, { state }) => current(context, state),
  update: async (context, _, inputs) => bringTo(context, await current(context, inputs), inputs),

  async delete(context) {
    const empty = { banner: "", enabled: false };
    await set(context, empty, empty);
  },
};
