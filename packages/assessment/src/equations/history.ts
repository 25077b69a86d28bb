import { div, exp, log, mul, type Real, sub, type Vector } from "@wham-ts/autodiff";
import { type Numbers, StockYear } from "@wham-ts/dynamics";
import { normal } from "@wham-ts/laplace";
import type { AnnualRecruitment, Stock } from "@wham-ts/model";
import type { Conditions } from "@wham-ts/reference-points";
import { naturalValue } from "./parameters.js";
import type { StockRecruit } from "./recruitment.js";
import type { Scope } from "./scope.js";
import { type Cells, drawRow, type Group, givenDeviations, groupsOf, halfVariance } from "./year-classes.js";

/** How a projection departs from the fitted processes. */
export interface Departures {
  /** A deviation to use in place of the process, or `undefined` to let it go on. */
  deviation?(group: Group, a: number): Real | undefined;
  /** Replaces the predicted recruitment. Deviations that go on then have it as their median. */
  readonly recruitment?: Real;
  readonly forecast?: AnnualRecruitment["forecast"];
}

/** One stock's numbers, year after year. Fitting, projecting and simulating all advance it by the same steps. */
export class History {
  readonly stock: Stock;
  readonly groups: readonly Group[];
  /** On 1 January, by year. */
  numbers: Numbers[];
  /** The same, as predicted from the year before. */
  predicted: Numbers[];
  years: StockYear[] = [];
  private spawners: Real[] = [];
  private rows: (Vector | undefined)[] = [];
  private readonly given: readonly (((y: number, a: number) => Real) | undefined)[];

  constructor(
    private scope: Scope,
    private readonly s: number,
    public curve: StockRecruit | undefined,
    initial: Numbers,
  ) {
    this.stock = scope.model.stocks[s];
    this.groups = groupsOf(scope, this.stock);
    this.given = this.groups.map((group) => (group.field ? undefined : givenDeviations(scope, group)));
    const { initialNumbers, home } = this.stock;
    this.numbers = [initial];
    this.predicted = [
      initialNumbers.model === "random"
        ? withCell(initial, 0, home, naturalValue(scope.context, initialNumbers.mean))
        : initial,
    ];
  }

  /** A copy that can go on into further years, and leave this one as it is. */
  continued(scope: Scope, curve: StockRecruit | undefined): History {
    const { numbers, predicted, years, spawners, rows } = this;
    const lists = {
      numbers: [...numbers],
      predicted: [...predicted],
      years: [...years],
      spawners: [...spawners],
      rows: [...rows],
    };
    return Object.assign(Object.create(History.prototype), this, lists, { scope, curve });
  }

  recruitment(y: number): Real {
    return this.numbers[y][0][this.stock.home];
  }

  ssb(y: number): Real {
    this.spawners[y] ??= this.years[y].spawningBiomass(this.numbers[y]);
    return this.spawners[y];
  }

  /** log N − log P, which is 0 in the first year. */
  deviation(y: number, a: number, region: number): Real {
    return y === 0 ? 0 : sub(log(this.numbers[y][a][region]), log(this.predicted[y][a][region]));
  }

  /** The recruitment that a curve predicts for a later year than the first, from the SSB of the year of birth. */
  expectedRecruitment(y: number, curve: StockRecruit | undefined = this.curve): Real {
    if (!curve) return this.recruitment(this.stock.recruitment.model === "annual" ? y : y - 1);
    return curve.form.recruits(
      curve.form.constant ? 0 : this.ssb(Math.max(0, y - this.scope.model.ages[0])),
      curve.parameters(y),
    );
  }

  /** Says what acts on the stock during a year. */
  live(y: number, { calendar, stocks }: Conditions): void {
    this.years[y] = new StockYear(calendar, stocks[this.s]);
    this.spawners.length = Math.min(this.spawners.length, y);
  }

  /** Works out the numbers of 1 January from those of the year before. `live` must have been called for both years. */
  advance(y: number, departures: Departures = {}): void {
    const { presence, home, recruitment } = this.stock;
    const predicted = this.years[y - 1]
      .next(this.numbers[y - 1])
      .map((fish, a) => fish.map((n, r) => (presence[r].includes(a) ? n : 0)));
    const numbers = predicted.map((fish) => [...fish]);
    [this.numbers[y], this.predicted[y]] = [numbers, predicted];
    if (recruitment.model === "annual") {
      numbers[0][home] = departures.recruitment ?? this.annualRecruitment(y, recruitment, departures);
      predicted[0][home] = numbers[0][home];
    }
    this.groups.forEach((group, g) => {
      const { region, ages } = group;
      const fixed = ages.map((a) => departures.deviation?.(group, a) ?? this.given[g]?.(y, a));
      const goesOn = fixed[0] === undefined;
      const isMedian = goesOn && departures.recruitment !== undefined && this.scope.model.biasCorrection.process;
      const cells: Cells = {
        predict: (a) => {
          if (a === 0) predicted[0][region] = departures.recruitment ?? this.expectedRecruitment(y);
          return mul(predicted[a][region], isMedian ? exp(halfVariance(group, ages.indexOf(a))) : 1);
        },
        set(a, n) {
          numbers[a][region] = n;
        },
      };
      if (goesOn) this.rows[g] = drawRow(this.scope, this.stock, group, y, this.rows[g], cells);
      else ages.forEach((a, k) => void cells.set(a, mul(cells.predict(a), exp(fixed[k] ?? 0))));
    });
  }

  /** Fish of age 0 depend on the fishing before their parents spawn. After that has changed, this brings them into line. False if nothing depends on it. */
  respawn(y: number): boolean {
    const { home } = this.stock;
    if (y === 0 || this.scope.model.ages[0] > 0 || !this.curve || this.curve.form.constant) return false;
    const expected = this.expectedRecruitment(y);
    this.numbers[y] = withCell(
      this.numbers[y],
      0,
      home,
      mul(this.recruitment(y), div(expected, this.predicted[y][0][home])),
    );
    this.predicted[y] = withCell(this.predicted[y], 0, home, expected);
    return true;
  }

  private annualRecruitment(
    y: number,
    { numbers, forecast: own }: AnnualRecruitment,
    { forecast = own }: Departures,
  ): Real {
    const { context, years } = this.scope;
    if (!forecast || years[y] <= forecast.after) return naturalValue(context, numbers, y - 1);
    if (forecast.sd === 0) return Math.exp(forecast.mean);
    return exp(
      context.latent({ name: numbers.path, at: { year: years[y] } }, normal(forecast.mean, forecast.sd), {
        start: forecast.mean,
      }),
    );
  }
}

/** Passes in which fish of age 0 and the fishing on their parents are brought to agree. Each gains some three digits. */
const NEWBORN_PASSES = 4;

/** Sets a year's fishing by a rule that looks at that year's numbers. `fish` gives nothing if the rule has no answer. */
export function settleFishing(
  histories: readonly History[],
  y: number,
  fish: () => Conditions | undefined,
  { respawn = true } = {},
): void {
  for (let pass = 0; pass < NEWBORN_PASSES; pass++) {
    const conditions = fish();
    if (!conditions) return;
    for (const history of histories) history.live(y, conditions);
    if (!respawn || !histories.map((history) => history.respawn(y)).includes(true)) return;
  }
}

const withCell = (numbers: Numbers, a: number, region: number, value: Real): Numbers =>
  numbers.with(a, numbers[a].with(region, value));
