import { ElementError } from "../../client/errors";
import type { Banner } from "../../client/objects";
import type { Context } from "../../schema/context";
import { defineResource } from "../../schema/definition";
import type { Live } from "../../schema/objects";
import { sameLines, withUnixLineEnds } from "../../util/lineEnds";
import { quote } from "../../util/quote";
import { isUnconfirmed, sendCreate } from "../unconfirmed";
import { describeDrift } from "./drift";
import { check, type Inputs, inputs, privateData, type State } from "./fields";
import { describePlan } from "./plan";

export const BANNER_ID = "login-banner";
const BANNER = { label: "the login banner" };
const NO_BANNER = { banner: "", enabled: false };

/** The banner as the cluster has it, with the line ends of `declared` if the text is otherwise the same. */
function toState({ banner, enabled }: Banner, declared?: Inputs): Live<Inputs> {
  const text = declared && sameLines(banner, declared.banner) ? declared.banner : withUnixLineEnds(banner);
  return { id: BANNER_ID, state: { banner: text, enabled } };
}

/** Text from the cluster may be a secret that the program no longer has, so it cannot be struck from a message later. */
async function showText({ mayBeSecret }: Context<State>, text: string): Promise<string> {
  return (await mayBeSecret("banner")) ? "a text that may be secret" : quote(text);
}

async function current({ cluster }: Context<State>, declared?: Inputs): Promise<Live<Inputs>> {
  return toState((await cluster.client.read("GetLoginBanner", {})).loginBanner, declared);
}

const sameBanner = (a: Inputs, b: Inputs): boolean => sameLines(a.banner, b.banner) && a.enabled === b.enabled;

/** Sends what differs between two banners, and resolves to the banner as the cluster then has it. */
async function send({ cluster }: Context<State>, before: Inputs | undefined, wanted: Inputs): Promise<Live<Inputs>> {
  const banner = before?.banner === wanted.banner ? undefined : wanted.banner;
  const enabled = before?.enabled === wanted.enabled ? undefined : wanted.enabled;
  return toState((await cluster.client.write("SetLoginBanner", { banner, enabled })).loginBanner, wanted);
}

/** Records what a write has left on the cluster, and fails unless that is what was wanted. */
async function confirm(context: Context<State>, live: Live<Inputs>, wanted: Inputs): Promise<Live<Inputs>> {
  context.record(live);
  if (sameBanner(live.state, wanted)) return live;
  const { banner, enabled } = live.state;
  throw new ElementError(
    `${context.cluster.address} accepted the banner, but now has ${await showText(context, banner)}, ${enabled ? "enabled" : "disabled"}. Declare it as the cluster keeps it.`,
  );
}

/** Takes the banner over, and prints any text that is lost. `earlier` is what an unconfirmed create has sent. */
async function create(context: Context<State>, declared: Inputs, earlier?: State): Promise<Live<Inputs>> {
  const before = await current(context, declared);
  if (sameBanner(before.state, declared)) return before;
  const isOurs = earlier !== undefined && sameBanner(before.state, earlier);
  const { banner } = before.state;
  if (!isOurs && banner !== "" && banner !== declared.banner) {
    context.warn(`the cluster had another banner: ${await showText(context, banner)}`);
  }
  const sent = { ...declared, replaced: isOurs ? earlier.replaced : before.state };
  return confirm(context, await sendCreate(context, sent, () => send(context, before.state, declared)), declared);
}

export const loginBanner = defineResource<Inputs, State>({
  kind: "LoginBanner",
  description:
    "A cluster's one login banner. Creating the resource takes the banner over, and deleting it disables and empties the banner.",
  inputs,
  private: privateData,
  check,
  describePlan,
  describeDrift,
  isClusterWide: true,
  takesOver: true,
  identify: () => BANNER,

  create,
  find: (context, _id, declared) => current(context, declared),

  async read(context, stored) {
    const live = await current(context, stored.state);
    if (!isUnconfirmed(stored)) return live;
    // It stays unconfirmed until an apply, so that a delete can still bring the old banner back.
    return sameBanner(live.state, stored.state) ? stored : undefined;
  },

  async update(context, stored, plan) {
    if (isUnconfirmed(stored)) return create(context, plan.inputs, stored.state);
    const before = await current(context, plan.inputs);
    const wanted = plan.applyTo(before.state);
    if (sameBanner(before.state, wanted)) return before;
    context.beforeWrite(before);
    return confirm(context, await send(context, before.state, wanted), wanted);
  },

  async delete(context, stored) {
    if (isUnconfirmed(stored)) {
      const wasWritten = sameBanner((await current(context)).state, stored.state);
      if (!wasWritten || context.isHeld(BANNER, BANNER_ID)) return;
    }
    const wanted = stored.state.replaced ?? NO_BANNER;
    await confirm(context, await send(context, undefined, wanted), wanted);
  },
});
