import { type Layer, lines, render } from "@wham-ts/plots";
import { f01Point, fMaxPoint, perRecruit, simpleConditions, sprPoint } from "@wham-ts/reference-points";

const form = document.forms[0];
const ages = Array.from({ length: 15 }, (_, a) => a + 1);
const ogive = (midpoint: number): number[] => ages.map((age) => 1 / (1 + Math.exp(2 * (midpoint - age))));

function update(): void {
  const [m, age] = ["m", "age"].map((name) => Number(new FormData(form).get(name)));
  const conditions = simpleConditions({
    naturalMortality: m,
    selectivity: ogive(age),
    maturity: ogive(4),
    weight: ages.map((each) => 10 * (1 - Math.exp(-0.2 * each)) ** 3),
  });
  const rows = Array.from({ length: 101 }, (_, k) => ({
    f: k / 100,
    yield: Number(perRecruit(conditions, k / 100)[0].yields[0]),
  }));
  const points = { "F40%": sprPoint(conditions, 40), "F0.1": f01Point(conditions), Fmax: fMaxPoint(conditions) };
  const found = Object.entries(points).flatMap(([text, point]) =>
    "f" in point ? [{ text, at: Number(point.f) }] : [],
  );
  const figure = lines(rows, {
    x: { field: "f", label: "F (per year)" },
    y: { field: "yield", label: "Yield per recruit (kg)", include: [0] },
    layers: found.filter(({ at }) => at <= 1).map(({ at }): Layer => ({ mark: "vertical", at, dashed: true })),
  });
  const answers = found.map(({ text, at }) => `${text} = ${at.toFixed(3)}`).join(", ");
  document.querySelector("output")?.replaceChildren(`M = ${m}, caught from age ${age}: ${answers}`);
  document.getElementById("figure")?.replaceChildren(render(figure));
}

form.addEventListener("input", update);
update();
