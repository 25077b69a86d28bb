import type { Random } from "@wham-ts/laplace";
import type { Fish } from "./data.js";
import { expectedIncrement, type Growth, widthAtAge } from "./model.js";

/** One scenario of the thesis's simulation design. */
export interface Design {
  /** The greatest age at capture, from 4 to 150. */
  readonly maximumAge: number;
  /** The least age at capture, as a share of the maximum. */
  readonly minimumAge: number;
  /** How many otoliths are measured. */
  readonly fish: number;
  /** The median rate of growth, per year. */
  readonly K: number;
  /** The median width that an otolith tends to. */
  readonly W: number;
  /** What an index of 1 adds to log K. */
  readonly betaK: number;
  /** What an index of 1 adds to log W. */
  readonly betaW: number;
  /** The sd of an increment's error, in the unit of `W`. */
  readonly sdIncrement: number;
  /** The sd of log K among fish. */
  readonly sdK: number;
  /** The sd of log W among fish. */
  readonly sdW: number;
}

export const SIMULATED_YEARS = 150;
const RHO = 0.5;

function drawAges({ maximumAge, minimumAge }: Design, random: Random): { firstAge: number; count: number } {
  for (;;) {
    const firstAge = random.integer(1, Math.max(1, Math.floor(maximumAge / 10)));
    const count = random.integer(Math.max(1, Math.round(minimumAge * maximumAge)), maximumAge) - firstAge;
    if (count >= 3) return { firstAge, count };
  }
}

/** Otoliths over the years 1 to 150, and the true index from year 0. */
export function simulateOtoliths(design: Design, random: Random): { fish: Fish[]; index: number[] } {
  // Each fish needs three increments, within the simulated years.
  if (!(design.maximumAge >= 4 && design.maximumAge <= SIMULATED_YEARS))
    throw new RangeError(`A design's maximumAge must be from 4 to ${SIMULATED_YEARS}, not ${design.maximumAge}`);
  const raw: number[] = [];
  for (let t = 0; t <= SIMULATED_YEARS; t++)
    raw.push(t === 0 ? random.normal() : RHO * raw[t - 1] + Math.sqrt(1 - RHO ** 2) * random.normal());
  const centre = raw.reduce((a, b) => a + b) / raw.length;
  const index = raw.map((x) => x - centre);
  const fish = Array.from({ length: design.fish }, (_, i): Fish => {
    const { firstAge, count } = drawAges(design, random);
    const latest = SIMULATED_YEARS - count + 1;
    const firstYear = i === 0 ? 1 : i === design.fish - 1 ? latest : random.integer(1, latest);
    const [k, w] = [design.sdK * random.normal(), design.sdW * random.normal()];
    const growth = (year: number): Growth => ({
      rate: design.K * Math.exp(k + design.betaK * index[year]),
      asymptote: design.W * Math.exp(w + design.betaW * index[year]),
    });
    let width = (widthAtAge(firstAge - 1, growth(firstYear - 1)) as number) + design.sdIncrement * random.normal();
    const increments = Array.from({ length: count }, (_, t) => {
      const mean = expectedIncrement(width, growth(firstYear + t)) as number;
      let increment = 0;
      for (let draws = 0; draws < 50 && increment <= 0; draws++)
        increment = mean + design.sdIncrement * random.normal();
      increment = increment > 0 ? increment : 1e-7;
      width += increment;
      return increment;
    });
    return { name: String(i + 1), firstYear, firstAge, increments };
  });
  return { fish, index };
}
