import { lines } from "@wham-ts/plots/specs";

export const NAME = "=A1 <b>*x*</b> | [a](b) {{< c >}}\u0007";

const figure = (title, more = {}) => ({
  type: "figure",
  title,
  caption: "How to read it.",
  figure: lines(
    [1, 2, 3].map((value, k) => ({ year: 2000 + k, value })),
    { y: { field: "value", label: "ρ ÷ ½" } },
  ),
  ...more,
});

/** Two figures that share a line, one that is folded away under a heading of its own, and a table of users' text. */
export const small = {
  title: NAME,
  subtitle: "A test",
  stamp: "NOT CONVERGED",
  sections: [
    {
      title: "First",
      items: [{ type: "notice", tone: "good", title: NAME, lines: [NAME] }, figure("SSB"), figure(NAME)],
    },
    {
      title: "Second",
      items: [
        {
          type: "table",
          title: "Catch options",
          columns: ["Option", "Catch"],
          rows: [
            [NAME, 12345.678],
            ["b", -2],
          ],
        },
        { type: "heading", title: "Extras" },
        figure("Another", { folded: true }),
      ],
    },
  ],
};
