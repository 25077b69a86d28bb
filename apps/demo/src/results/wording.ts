// A report tells its reader which command adds what it lacks. The page has controls for those.
import type { Report } from "wham/browser";

/** What a line of the report says, and what the page says in its place. The first that matches counts. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [
    /referencePoints: .*wham project/,
    "To get them, go to Status under Choices, set Reference points to yes, and fit again.",
  ],
  [
    /wham project .*--catch-options/,
    "To get them, go to Advice under Choices, set Catch options to yes, and fit again. Or try catches of your own under Project.",
  ],
  [
    /^Each model has a report of its own/,
    "For a whole report of each, download the files and give them to wham explore.",
  ],
];

export const inThePagesWords = (report: Report): Report => ({
  ...report,
  sections: report.sections.map(({ title, items }) => ({
    title,
    items: items.map((item) =>
      item.type === "notice"
        ? { ...item, lines: item.lines.map((line) => REMEDIES.find(([said]) => said.test(line))?.[1] ?? line) }
        : item,
    ),
  })),
});
