// AssemblyScript: arithmetic on runs of doubles, which are given by their addresses.

export function at(address: usize, index: i32): usize {
  return address + ((<usize>index) << 3);
}

/** y ← y − A c. A has `count` columns of `length` numbers; its columns and the elements of c are a stride apart. */
export function subtractProduct(
  y: usize,
  a: usize,
  aStride: i32,
  c: usize,
  cStride: i32,
  count: i32,
  length: i32,
): void {
  const aStep = (<usize>aStride) << 3;
  const cStep = (<usize>cStride) << 3;
  const cEnd = c + cStep * count;
  let i = 0;
  for (; i + 8 <= length; i += 8) {
    const target = at(y, i);
    let y0 = v128.load(target);
    let y1 = v128.load(target, 16);
    let y2 = v128.load(target, 32);
    let y3 = v128.load(target, 48);
    for (let column = at(a, i), weight = c; weight < cEnd; column += aStep, weight += cStep) {
      const w = v128.load64_splat(weight);
      y0 = f64x2.sub(y0, f64x2.mul(w, v128.load(column)));
      y1 = f64x2.sub(y1, f64x2.mul(w, v128.load(column, 16)));
      y2 = f64x2.sub(y2, f64x2.mul(w, v128.load(column, 32)));
      y3 = f64x2.sub(y3, f64x2.mul(w, v128.load(column, 48)));
    }
    v128.store(target, y0);
    v128.store(target, y1, 16);
    v128.store(target, y2, 32);
    v128.store(target, y3, 48);
  }
  for (; i + 2 <= length; i += 2) {
    let pair = v128.load(at(y, i));
    for (let column = at(a, i), weight = c; weight < cEnd; column += aStep, weight += cStep) {
      pair = f64x2.sub(pair, f64x2.mul(v128.load64_splat(weight), v128.load(column)));
    }
    v128.store(at(y, i), pair);
  }
  if (i < length) {
    let last = load<f64>(at(y, i));
    for (let column = at(a, i), weight = c; weight < cEnd; column += aStep, weight += cStep) {
      last -= load<f64>(weight) * load<f64>(column);
    }
    store<f64>(at(y, i), last);
  }
}

export function dot(x: usize, y: usize, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let i = 0;
  for (; i + 4 <= length; i += 4) {
    even = f64x2.add(even, f64x2.mul(v128.load(at(x, i)), v128.load(at(y, i))));
    odd = f64x2.add(odd, f64x2.mul(v128.load(at(x, i), 16), v128.load(at(y, i), 16)));
  }
  even = f64x2.add(even, odd);
  let total = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; i < length; i++) total += load<f64>(at(x, i)) * load<f64>(at(y, i));
  return total;
}

export function scale(x: usize, factor: f64, length: i32): void {
  for (let i = 0; i < length; i++) store<f64>(at(x, i), factor * load<f64>(at(x, i)));
}

export function clear(x: usize, length: i32): void {
  for (let i = 0; i < length; i++) store<f64>(at(x, i), 0);
}
