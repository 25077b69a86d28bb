// Small invented files in the formats of other programs.

const rows = (count, row) => Array.from({ length: count }, (_, y) => row(y).join(" ")).join("\n");
const repeat = (count, ...values) => rows(count, () => values);
const YEARS = 8;
const catchAtAge = (y) => [200 + 30 * (y % 3), 400 - 10 * y, 150 + 20 * (y % 2)];
const selectivity = `${repeat(3, 1, -1, 0, 1)}\n1.5 2 0 1\n0.5 2 0 1\n${repeat(4, 1, -1, 0, 1)}`;

export const asap3 = (firstYear = 2001) =>
  Object.entries({
    "Years, first year, ages, fleets, blocks, indices": `${YEARS} ${firstYear} 3 1 1 1`,
    "Natural mortality": repeat(YEARS, 0.3, 0.3, 0.3),
    "Fecundity option and spawning time": "0 0.25",
    Maturity: repeat(YEARS, 0, 0.5, 1),
    Weights: `1\n${repeat(YEARS, 0.2, 0.6, 1.1)}\n1 1 1 1 1 1`,
    "Fleet selectivity": `${repeat(YEARS, 1)}\n2\n${selectivity}`,
    "Ages, Fbar and release mortality": "1 3 2 3 1 0 0.5",
    Catch: rows(YEARS, (y) => [...catchAtAge(y), 450 + 15 * (y % 4)]),
    Discards: repeat(YEARS, 50, 20, 0, 22),
    Released: repeat(YEARS, 0, 0, 0),
    "Index settings": `2 2 1 4 -1 2 1 3 1 1\n${selectivity}`,
    Index: rows(YEARS, (y) => [firstYear + y, 900 - 40 * y, 0.2, 50 + 5 * (y % 3), 30, 20 - y, 40]),
    "Phases and lambdas": `${repeat(8, 1)}\n${repeat(YEARS, 0.5)}\n1 1 1`,
    "CVs and sample sizes": [0.1, 0.2, 50, 20].map((x) => repeat(YEARS, x)).join("\n"),
    Penalties: "0 1 0 1 0 1 0 0 1 0 1 0 1 0 1",
    Guesses: "1\n2000 1200 800\n0.3\n0.3\n0 1000 1 5 1",
    "Projection, MCMC and export": `0 1 ${firstYear + YEARS - 1}\n${repeat(9, 0)}`,
    Check: "-23456\n#$Trawl\n#$Spring survey",
  })
    .map(([title, values]) => `# ${title}\n${values}\n`)
    .join("");

const lowestoftTable = (layout, body) => `A title\n1 2\n2001 2008\n1 3\n${layout}\n${body}\n`;

export const LOWESTOFT = {
  "cn.dat": lowestoftTable(1, rows(YEARS, catchAtAge)),
  "cw.dat": lowestoftTable(2, "0.2 0.6 1.1"),
  "sw.dat": lowestoftTable(2, "0.2 0.6 1.1"),
  "mo.dat": lowestoftTable(2, "0 0.5 1"),
  "nm.dat": lowestoftTable(3, "0.3"),
  "survey.dat": `A title\n101\nSpring\n2002 2008\n1 1 0.2 0.4\n1 2\n${rows(7, (y) => [2, 100 + 10 * y, 60])}\n`,
};

export const SYNTHESIS = `#V3.30
2001 2008 1 12 2 1 1 3 1 2
1 -1 1 1 0 Trawl
3 1 1 2 0 Survey
${rows(YEARS, (y) => [2001 + y, 1, 1, 450, 0.1])}
-9999 0 0 0 0
1 1 0 0
2 0 0 0
${rows(YEARS, (y) => [2001 + y, 7, y === 0 ? -2 : 2, 900 - 40 * y, 0.2])}
-9999 0 0 0 0
0 0 1 1
${repeat(2, 0, 0, 0, 0, 0, 0, 1)}
3 10 20 30
${rows(YEARS, (y) => [2001 + y, 7, 1, 0, 0, 50, ...catchAtAge(y)])}
-9999 0 0 0 0 0 0 0 0
0
`;
