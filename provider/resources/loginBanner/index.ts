import { ElementError } from "../../client/errors";
import type { Banner } from "../../client/objects";
import { type Context, defineResource, type Live } from "../../schema/definition";
import { sameLines, withUnixLineEnds } from "../../util/lineEnds";
import { quote } from "../../util/quote";
import { describeDrift } from "./drift";
import { check, type Inputs, inputs } from "./fields";
import { describePlan } from "./plan";

export const BANNER_ID = "login-banner";

/** The banner as the cluster has it, with the line ends of `declared` if the text is otherwise the same. */
function toState({ banner, enabled }: Banner, declared?: Inputs): Live<Inputs> {
  const text = declared && sameLines(banner, declared.banner) ? declared.banner : withUnixLineEnds(banner);
  return { id: BANNER_ID, state: { banner: text, enabled } };
}

/** Text from the cluster may be a secret that the program no longer has, so it cannot be struck from a message later. */
async function showText({ mayBeSecret }: Context<Inputs>, text: string): Promise<string> {
  return (await mayBeSecret("banner")) ? "a text that may be secret" : quote(text);
}

async function current({ cluster }: Context<Inputs>, declared?: Inputs): Promise<Live<Inputs>> {
  return toState((await cluster.client.read("GetLoginBanner", {})).loginBanner, declared);
}

async function set(context: Context<Inputs>, changes: Partial<Banner>, wanted: Inputs): Promise<Live<Inputs>> {
  const { cluster, record } = context;
  const live = toState((await cluster.client.write("SetLoginBanner", changes)).loginBanner, wanted);
  record(live);
  const { banner, enabled } = live.state;
  if (banner === wanted.banner && enabled === wanted.enabled) return live;
  throw new ElementError(
    `${cluster.address} accepted the banner, but now has ${await showText(context, banner)}, ${enabled ? "enabled" : "disabled"}. Declare it as the cluster keeps it.`,
  );
}

async function bringTo(context: Context<Inputs>, before: Live<Inputs>, wanted: Inputs): Promise<Live<Inputs>> {
  const banner = before.state.banner === wanted.banner ? undefined : wanted.banner;
  const enabled = before.state.enabled === wanted.enabled ? undefined : wanted.enabled;
  if (banner === undefined && enabled === undefined) return before;
  context.beforeWrite(before);
  return set(context, { banner, enabled }, wanted);
}

/** Reads the banner that is about to be managed, and prints any text that will be lost. */
async function takeOver(context: Context<Inputs>, declared?: Inputs): Promise<Live<Inputs>> {
  const live = await current(context, declared);
  const { banner } = live.state;
  if (declared && banner !== "" && banner !== declared.banner) {
    context.warn(`the cluster had another banner: ${await showText(context, banner)}`);
  }
  return live;
}

export const loginBanner = defineResource<Inputs>({
  kind: "LoginBanner",
  description:
    "A cluster's one login banner. Creating the resource takes the banner over, and deleting it disables and empties the banner.",
  inputs,
  check,
  describePlan,
  describeDrift,
  isClusterWide: true,
  takesOver: true,
  identify: () => ({ label: "the login banner" }),

  create: async (context, declared) => bringTo(context, await takeOver(context, declared), declared),
  find: (context, _id, declared) => takeOver(context, declared),
  read: (context, { state }) => current(context, state),

  async update(context, _live, plan) {
    const before = await current(context, plan.inputs);
    return bringTo(context, before, plan.applyTo(before.state));
  },

  async delete(context) {
    const empty = { banner: "", enabled: false };
    await set(context, empty, empty);
  },
});
