// A model file with its last years taken out, as its user would do it.
import { isMap } from "@wham-ts/model/lists";

const mapValues = (map, f) => Object.fromEntries(Object.entries(map).map(([name, value]) => [name, f(value, name)]));

export function cutByHand({ referencePoints, projections, catchOptions, ...file }, dropped) {
  const [first, last] = file.years;
  const end = last - dropped;
  const count = last - first + 1;
  const clipped = ([from, to]) => [from, Math.min(to, end)];
  const cut = (value, key) => {
    if (key === "biologyYears") {
      const back = Math.max(0, (value.years ?? value).at(-1) - end);
      return value.years ? { years: value.years.map((year) => year - back) } : value.map((year) => year - back);
    }
    // What is known is known for later years too, and is centred on them all.
    if (value?.process === "known") return value;
    if (key === "years") return clipped(value);
    if (key === "closed") return value.filter(([from]) => from <= end).map(clipped);
    if (key === "scannedTags")
      return mapValues(value, (tags) => ({ ...tags, data: tags.data.filter(([, , , found]) => found <= end) }));
    if (key === "extraSd")
      return mapValues(Object.fromEntries(Object.entries(value).filter(([, { years }]) => years[0] <= end)), cut);
    if (key === "releases" || key === "recaptures")
      // A row without recaptures only says what the cells are.
      return value.flatMap((row) => (row.year <= end ? row : row.number === 0 ? { ...row, year: end } : []));
    if (key === "ageAtLength") {
      const earlier = (rows) => rows.filter(([year]) => year <= end);
      return { ...value, data: isMap(value.data) ? mapValues(value.data, earlier) : earlier(value.data) };
    }
    if (Array.isArray(value?.year) && value.value) {
      const kept = value.year.filter((year) => year <= end).length;
      return { ...value, year: value.year.slice(0, kept), value: value.value.slice(0, kept) };
    }
    if (isMap(value)) return mapValues(value, cut);
    if (!Array.isArray(value)) return value;
    // No list by anything else is as long as the years.
    if (value.length >= count - 1) return value.slice(0, -dropped);
    return value.filter((item) => !(item?.years?.[0] > end)).map((item) => (isMap(item) ? cut(item) : item));
  };
  return cut(file);
}
