// Tags pass through the same seasons as the fish that they are on, with shedding as one more rate of loss.
import { column, dot, type Matrix, type Real, rowTimes, sumRows, unitVector, type Vector } from "@wham-ts/autodiff";
import type { Calendar, StockYear } from "@wham-ts/dynamics";

/** A stock, or one of its sexes. Years, seasons, regions and ages go by their positions, from 0. */
export interface TaggedFish {
  /** The seasons that they live through in that year. */
  year(y: number): StockYear;
  /** The rate at which it is landed, by fleet (rows) and age. By default the F that kills. */
  landed?(y: number): Matrix | undefined;
  /** By region, the ages that may be there on 1 January. Other tags are lost. By default all are kept. */
  readonly presence?: readonly (readonly number[])[];
}

/**
 * What decides whether a tagged fish that is caught is counted: whether it still has its tag, and whether that is
 * reported.
 */
export interface Tagging {
  /** The rate per year at which tags fall off. By default 0. */
  readonly shedding?: Real;
  /** For each place where recaptures are counted (rows), the share of each fleet's landed tags that is reported there. */
  reporting(y: number): Matrix;
}

/** Tags enter at the start of their season. */
export interface Release {
  /** The position of the year of release, from 0. */
  readonly year: number;
  /** The position of its season, from 0. */
  readonly season: number;
  /** The position of its region, from 0. */
  readonly region: number;
  /** Those that outlive the tagging, by stock or sex (rows) and age. */
  readonly tags: Matrix;
}

/** Part of one year, from the start of a season to the start of a later one. */
export interface Spell {
  /** The position of the year, from 0. */
  readonly year: number;
  /** The position of its first season, from 0. */
  readonly from: number;
  /** The position of the season after its last. For a spell that ends the year, that is the number of seasons. */
  readonly to: number;
}

/** What a spell does to one tag: the regions that it ends in, and the places where it is reported. */
interface Fate {
  readonly alive: Vector;
  readonly reported: Vector;
}

/** By stock or sex, age and region. */
type Tags = readonly Matrix[];

/** The tags of one program. All its releases share the work of finding what each spell does to a tag. */
export class Liberty {
  private readonly fates = new Map<string, (unit: number, age: number, region: number) => Fate>();

  constructor(
    private readonly calendar: Calendar,
    private readonly fish: readonly TaggedFish[],
    private readonly tagging: Tagging,
  ) {}

  /**
   * The recaptures that are expected in each of some spells (rows), by place. The spells must be in order, must not
   * overlap, and must not begin before the release.
   */
  recaptures({ year, season, region, tags: released }: Release, spells: readonly Spell[]): Matrix {
    const { seasons, regions } = this.calendar;
    let tags: Tags = released.map((byAge) =>
      byAge.map((n) => unitVector(regions, region).map((here) => (here === 0 ? 0 : n))),
    );
    let now = { year, season };
    const pass = (to: number): void => {
      if (to > now.season) tags = this.survivors(tags, { year: now.year, from: now.season, to });
      now = { year: now.year, season: to };
    };
    return spells.map((spell, k) => {
      while (now.year < spell.year) {
        pass(seasons.length);
        tags = this.older(tags);
        now = { year: now.year + 1, season: 0 };
      }
      pass(spell.from);
      const reported = this.reported(tags, spell);
      if (k < spells.length - 1) pass(spell.to);
      return reported;
    });
  }

  private survivors(tags: Tags, spell: Spell): Tags {
    const fate = this.fatesIn(spell);
    return tags.map((byAge, u) =>
      byAge.map((byRegion, a) => {
        const occupied = [...byRegion.keys()].filter((r) => byRegion[r] !== 0);
        if (occupied.length === 0) return byRegion;
        return rowTimes(
          occupied.map((r) => byRegion[r]),
          occupied.map((r) => fate(u, a, r).alive),
        );
      }),
    );
  }

  private reported(tags: Tags, spell: Spell): Vector {
    const fate = this.fatesIn(spell);
    const [numbers, shares]: [Real[], Vector[]] = [[], []];
    for (const [u, byAge] of tags.entries())
      for (const [a, byRegion] of byAge.entries())
        for (const [r, n] of byRegion.entries())
          if (n !== 0) {
            numbers.push(n);
            shares.push(fate(u, a, r).reported);
          }
    return this.tagging.reporting(spell.year).map((_, place) => dot(numbers, column(shares, place)));
  }

  /** Makes the tags a year older. Those in the plus group stay there, and those outside the `presence` are lost. */
  private older(tags: Tags): Tags {
    return tags.map((byAge, u) => {
      const { presence } = this.fish[u];
      const aged = [byAge[0].map(() => 0), ...byAge.slice(0, -2), sumRows(byAge.slice(-2))];
      return presence
        ? aged.map((byRegion, a) => byRegion.map((n, r) => (n !== 0 && presence[r].includes(a) ? n : 0)))
        : aged;
    });
  }

  private fatesIn({ year, from, to }: Spell): (unit: number, age: number, region: number) => Fate {
    const key = `${year} ${from} ${to}`;
    const known = this.fates.get(key);
    if (known) return known;
    const reporting = this.tagging.reporting(year);
    const units: { during: StockYear; landed: Matrix | undefined; fates: Fate[] }[] = [];
    const fate = (u: number, a: number, r: number): Fate => {
      units[u] ??= {
        during: this.fish[u].year(year).during(from, to, this.tagging.shedding),
        landed: this.fish[u].landed?.(year),
        fates: [],
      };
      const { during, landed, fates } = units[u];
      const cell = a * this.calendar.regions + r;
      if (!fates[cell]) {
        const one = unitVector(this.calendar.regions, r);
        const caught = during.caught(a, one, landed && column(landed, a));
        fates[cell] = { alive: during.survivors(a, one), reported: reporting.map((rates) => dot(rates, caught)) };
      }
      return fates[cell];
    };
    this.fates.set(key, fate);
    return fate;
  }
}
