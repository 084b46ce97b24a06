/** Lets a test move the time on, for all that runs in its own process. */
export function movableClock() {
  const real = Date.now;
  let lead = 0;
  Date.now = () => real() + lead;
  return { advance: (milliseconds) => (lead += milliseconds), restore: () => (Date.now = real) };
}
