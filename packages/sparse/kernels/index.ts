// AssemblyScript: the supernodal Cholesky factor, on the memory that src/wasm-arithmetic.ts lays out.
import { at, clear, dot, scale, subtractProduct } from "./dense";

@unmanaged
class Panel {
  first: i32;
  width: i32;
  height: i32;
  rows: usize;
  values: usize;

  row(i: i32): i32 {
    return load<i32>(this.rows + 4 * i);
  }

  entry(i: i32, j: i32): usize {
    return at(this.values, j * this.height + i);
  }
}

let table: usize;
let panelCount: i32;
let owners: usize;
let places: usize;
/** The distance from an entry of the factor to the same entry of the inverse. */
let toInverse: usize;
let vector: usize;
let work: usize;
let front: usize;

export function attach(t: usize, n: i32, o: usize, p: usize, i: usize, v: usize, w: usize, f: usize): void {
  table = t;
  panelCount = n;
  owners = o;
  places = p;
  toInverse = i;
  vector = v;
  work = w;
  front = f;
}

function panelAt(index: i32): Panel {
  return changetype<Panel>(table + offsetof<Panel>() * index);
}

/** The panel that owns the column of row j. Fills `places` with where rows j… of `panel` lie in its columns. */
function alignWithOwner(panel: Panel, j: i32): Panel {
  const owner = panelAt(load<i32>(owners + 4 * panel.row(j)));
  for (let i = j, k = panel.row(j) - owner.first; i < panel.height; i++) {
    while (owner.row(k) < panel.row(i)) k++;
    store<usize>(places + 4 * i, at(0, k));
  }
  return owner;
}

/** Subtracts the panel's outer product from the later columns. */
function updateLater(panel: Panel): void {
  const height = panel.height;
  for (let j = panel.width; j < height; ) {
    const owner = alignWithOwner(panel, j);
    for (; j < height && panel.row(j) < owner.first + owner.width; j++) {
      clear(at(work, j), height - j);
      subtractProduct(at(work, j), panel.entry(j, 0), height, panel.entry(j, 0), height, panel.width, height - j);
      const column = owner.entry(0, panel.row(j) - owner.first);
      for (let i = j; i < height; i++) {
        const target = column + load<usize>(places + 4 * i);
        store<f64>(target, load<f64>(target) + load<f64>(at(work, i)));
      }
    }
  }
}

export function factorize(): i32 {
  for (let index = 0; index < panelCount; index++) {
    const panel = panelAt(index);
    const height = panel.height;
    for (let j = 0; j < panel.width; j++) {
      const diagonal = panel.entry(j, j);
      subtractProduct(diagonal, panel.entry(j, 0), height, panel.entry(j, 0), height, j, height - j);
      const pivot = load<f64>(diagonal);
      if (!(pivot > 0 && pivot < Infinity)) return panel.first + j;
      scale(diagonal, 1 / Math.sqrt(pivot), height - j);
    }
    updateLater(panel);
  }
  return -1;
}

function gather(panel: Panel): void {
  for (let i = 0; i < panel.height; i++) store<f64>(at(work, i), load<f64>(at(vector, panel.row(i))));
}

function scatter(panel: Panel, count: i32): void {
  for (let i = 0; i < count; i++) store<f64>(at(vector, panel.row(i)), load<f64>(at(work, i)));
}

export function solveLower(): void {
  for (let index = 0; index < panelCount; index++) {
    const panel = panelAt(index);
    const width = panel.width;
    gather(panel);
    for (let j = 0; j < width; j++) {
      const x = load<f64>(at(work, j)) / load<f64>(panel.entry(j, j));
      store<f64>(at(work, j), x);
      for (let i = j + 1; i < width; i++) {
        store<f64>(at(work, i), load<f64>(at(work, i)) - x * load<f64>(panel.entry(i, j)));
      }
    }
    subtractProduct(at(work, width), panel.entry(width, 0), panel.height, work, 1, width, panel.height - width);
    scatter(panel, panel.height);
  }
}

export function solveUpper(): void {
  for (let index = panelCount - 1; index >= 0; index--) {
    const panel = panelAt(index);
    gather(panel);
    for (let j = panel.width - 1; j >= 0; j--) {
      const known = dot(panel.entry(j + 1, j), at(work, j + 1), panel.height - j - 1);
      store<f64>(at(work, j), (load<f64>(at(work, j)) - known) / load<f64>(panel.entry(j, j)));
    }
    scatter(panel, panel.width);
  }
}

/** Copies the finished part of the inverse on the panel's lower rows into the square `front`. */
function gatherInverse(panel: Panel): void {
  const height = panel.height;
  for (let j = panel.width; j < height; ) {
    const owner = alignWithOwner(panel, j);
    for (; j < height && panel.row(j) < owner.first + owner.width; j++) {
      const column = owner.entry(0, panel.row(j) - owner.first) + toInverse;
      for (let i = j; i < height; i++) {
        const value = load<f64>(column + load<usize>(places + 4 * i));
        store<f64>(at(front, j * height + i), value);
        store<f64>(at(front, i * height + j), value);
      }
    }
  }
}

/** Takahashi's recurrence: Z L = L⁻ᵀ is upper triangular, which gives each column of Z from the later ones. */
export function invert(): void {
  for (let index = panelCount - 1; index >= 0; index--) {
    const panel = panelAt(index);
    const height = panel.height;
    gatherInverse(panel);
    for (let j = panel.width - 1; j >= 0; j--) {
      const count = height - j - 1;
      const l = panel.entry(j + 1, j);
      const z = at(front, j * height + j + 1);
      const reciprocal = 1 / load<f64>(panel.entry(j, j));
      clear(z, count);
      subtractProduct(z, at(z, height), height, l, 1, count, count);
      scale(z, reciprocal, count);
      store<f64>(z - 8, reciprocal * (reciprocal - dot(z, l, count)));
      for (let i = j; i < height; i++) {
        const value = load<f64>(at(front, j * height + i));
        store<f64>(at(front, i * height + j), value);
        store<f64>(panel.entry(i, j) + toInverse, value);
      }
    }
  }
}

/** Clears `length` numbers, and adds each of `count` others to its place among them. */
export function spreadOut(to: usize, length: i32, where: usize, from: usize, count: i32): void {
  memory.fill(to, 0, at(0, length));
  for (let k = 0; k < count; k++) {
    const target = at(to, load<i32>(where + 4 * k));
    store<f64>(target, load<f64>(target) + load<f64>(at(from, k)));
  }
}

export function pickOut(to: usize, where: usize, from: usize, count: i32): void {
  for (let k = 0; k < count; k++) store<f64>(at(to, k), load<f64>(at(from, load<i32>(where + 4 * k))));
}
