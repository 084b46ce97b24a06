/** Applies a program in the two steps that a cluster's first configuration takes: with sign-on off, and then as it is. */
export async function turnOn(stack, program, name = "sso") {
  const resource = program[name];
  await stack.succeeds("up", { ...program, [name]: { ...resource, args: { ...resource.args, enabled: false } } });
  return stack.succeeds("up", program);
}
