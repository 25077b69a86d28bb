// How well several chains have mixed (Vehtari et al. 2021). Each chain is split in two, so that drift shows too.

const meanOf = (x: readonly number[]): number => x.reduce((a, b) => a + b, 0) / x.length;

function autocovariance(x: readonly number[], centre: number, lag: number): number {
  let total = 0;
  for (let i = lag; i < x.length; i++) total += (x[i] - centre) * (x[i - lag] - centre);
  return total / x.length;
}

/** R-hat should be below 1.01, and the effective sample size some hundreds. Both are NaN for a constant. */
export function mixing(chains: readonly (readonly number[])[]): { rHat: number; effectiveSize: number } {
  if (chains.every((chain) => chain.every((x) => x === chains[0][0])))
    return { rHat: Number.NaN, effectiveSize: Number.NaN };
  const n = Math.floor(chains[0].length / 2);
  const halves = chains.flatMap((chain) => [chain.slice(0, n), chain.slice(-n)]);
  const means = halves.map(meanOf);
  const atLag = (lag: number): number => meanOf(halves.map((half, k) => autocovariance(half, means[k], lag)));
  const within = (atLag(0) * n) / (n - 1);
  const between = (autocovariance(means, meanOf(means), 0) * means.length) / (means.length - 1);
  const pooled = atLag(0) + between;
  const correlation = (lag: number): number => (lag === 0 ? 1 : 1 - (within - atLag(lag)) / pooled);

  // Geyer's rule: add pairs of autocorrelations while they are positive, and never let a pair exceed the one before.
  let time = -1;
  for (let lag = 0, previous = Infinity; lag + 1 < n; lag += 2) {
    previous = Math.min(previous, correlation(lag) + correlation(lag + 1));
    if (previous <= 0) break;
    time += 2 * previous;
  }
  const total = n * halves.length;
  return { rHat: Math.sqrt(pooled / within), effectiveSize: total / Math.max(time, 1 / Math.log10(total)) };
}
