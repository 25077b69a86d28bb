// The small objects of fixtures/r-wham, and ways to edit them as their owners would in R.
import { readFileSync } from "node:fs";
import { readR } from "@wham-ts/formats";
import { convertSavedModel, readSavedModel } from "../src/r-wham/index.js";

export const fixture = (name) => ({ name, content: readFileSync(new URL(`fixtures/r-wham/${name}`, import.meta.url)) });

const { value: all } = await readR(fixture("fits.rds").content, "fits.rds");
export const NAMES = all.names;
const opened = new Map();

/** A fresh copy. */
export async function savedFit(name) {
  if (!opened.has(name)) opened.set(name, await readSavedModel(fixture("fits.rds").content, "fits.rds", name));
  return structuredClone(opened.get(name));
}

export const member = (list, ...names) => names.reduce((node, name) => node.values[node.names.indexOf(name)], list);

/** A list of numbers, with extents; strings; or `null` to remove the entry. */
export function put(list, name, values, dim) {
  const value =
    values === null
      ? { type: "null" }
      : typeof values[0] === "string"
        ? { type: "character", values }
        : { type: "double", values: Float64Array.from(values), dim };
  const k = list.names.includes(name) ? list.names.indexOf(name) : list.names.length;
  [list.names[k], list.values[k]] = [name, value];
}

/**
 * The input of a fit, edited. A key is a path such as `data$n_ages`. Its value is a list that replaces the entry, `null`
 * to remove it, a number for all its cells, `{ 3: x }` for the third in R's order, or `{ values, dim }`.
 */
export async function savedInput(name, edits = {}) {
  const saved = { ...(await savedFit(name)), fit: undefined };
  for (const [key, change] of Object.entries(edits)) {
    const path = key.split("$");
    const [list, entry] = [member(saved.input, ...path.slice(0, -1)), path.at(-1)];
    if (change === null || Array.isArray(change)) put(list, entry, change);
    else if (change.dim) put(list, entry, change.values, change.dim);
    else if (typeof change === "number") member(list, entry).values.fill(change);
    else for (const [k, value] of Object.entries(change)) member(list, entry).values[k - 1] = value;
  }
  return saved;
}

export async function converted(name, edits) {
  const conversion = convertSavedModel(await savedInput(name, edits));
  return { ...conversion, file: conversion.model.origin.settings };
}
