import { randomBinomial, randomGamma, randomPoisson } from "d3-random";

const rotate = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

/** MurmurHash3's finaliser: every bit of the result depends on every bit of x. */
function scramble(x: number): number {
  const once = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** A seeded generator (xoshiro128** of Blackman and Vigna), which gives the same numbers on every platform. */
export class Random {
  private readonly state = [0x243f6a88, 0x13198a2e, 0x299f31d0, 0x082efa98];
  private readonly name: string;
  private readonly source = (): number => this.uniform();

  constructor(seed: number | string) {
    this.name = String(seed);
    const { state, name } = this;
    for (let i = 0; i < name.length; i++) {
      for (let k = 0; k < 4; k++) state[k] = scramble((state[k] ^ name.charCodeAt(i)) + state[(k + 3) % 4]);
    }
    for (let k = 0; k < 8; k++) this.next();
  }

  /** An independent generator that depends on this one's seed and the name, and not on what has been drawn. */
  stream(name: number | string): Random {
    return new Random(`${this.name}/${name}`);
  }

  /** A uniform draw, strictly between 0 and 1. */
  uniform(): number {
    return ((this.next() >>> 6) * 2 ** 26 + (this.next() >>> 6) + 0.5) / 2 ** 52;
  }

  /** A whole number from `low` to `high`, both included. */
  integer(low: number, high: number): number {
    return low + Math.floor(this.uniform() * (high - low + 1));
  }

  /** A draw from the standard normal distribution. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** A draw from the gamma distribution with a scale of 1. A shape of 0 gives 0. */
  gamma(shape: number): number {
    return shape > 0 ? randomGamma.source(this.source)(shape)() : 0;
  }

  /** A Poisson count. A mean of 0 gives 0. */
  poisson(mean: number): number {
    return mean > 0 ? randomPoisson.source(this.source)(mean)() : 0;
  }

  /** The number of successes in so many trials. No trials, or no chance, give 0. */
  binomial(trials: number, chance: number): number {
    return trials > 0 && chance > 0 ? randomBinomial.source(this.source)(trials, Math.min(1, chance))() : 0;
  }

  private next(): number {
    const s = this.state;
    const result = Math.imul(rotate(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return result;
  }
}
