// The items of R's serialization. Data become values. Code is passed over, and nothing is ever evaluated.
import { nested, type Source, type Step } from "./source.js";
import { Damaged, type RValue, TooLarge } from "./values.js";

/** Says whether to hold a vector, given its number among those that could be held, and its length. */
export type Holding = (ordinal: number, length: number) => boolean;

/** `all` holds every vector, `some` asks the `Holding`, and `none` only moves past the item. */
type Keep = "all" | "some" | "none";

const TYPE = {
  symbol: 1,
  pairlist: 2,
  environment: 4,
  string: 9,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  character: 16,
  list: 19,
  expression: 20,
  byteCode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  compact: 238,
  null: 254,
  reference: 255,
} as const;
const PAIRS: Readonly<Record<number, string>> = { 2: "pairlist", 3: "function", 5: "promise", 6: "call", 17: "..." };
const PRIMITIVES = [7, 8];
const MARKERS = [241, 242, 250, 251, 252, 253];
/** A persistent name, a package and a namespace. */
const NAMED_ENVIRONMENTS = [247, 248, 249];
const CELL = { all: [2, 6, 239, 240, 243, 244], withAttributes: [239, 240], repeat: 243, original: 244 };
const FLAG = { attributes: 0x200, tag: 0x400, latin1: 0x4000, utf8: 0x8000 };
const NA_INTEGER = -(2 ** 31);

const NULL: RValue = { type: "null" };
const skipped = (what: string): RValue => ({ type: "skipped", what });
const ENVIRONMENT = skipped("environment");
const OTHER = skipped("object");

/** What the values that are held may take of memory, and roughly what each takes beyond its content. */
const MOST_HELD = 500e6;
const OVERHEAD = 100;

const textOf = (value: RValue | undefined): string | null => (value?.type === "character" ? value.values[0] : null);

export class Items {
  /** The vectors that the `Holding` was asked about, with their numbers. */
  readonly ordinals = new Map<RValue, number>();
  private readonly references: RValue[] = [];
  private readonly decoders = { utf8: new TextDecoder(), latin1: new TextDecoder("windows-1252") };
  private vectors = 0;
  private held = 0;

  /** `native` decodes the strings that do not say what their encoding is. */
  constructor(
    private readonly source: Source,
    private readonly holding: Holding,
    private readonly native: (bytes: Uint8Array) => string,
  ) {}

  *item(keep: Keep): Step<RValue> {
    const flags = yield* this.source.integer();
    return flags === TYPE.null ? NULL : yield* nested(this.flagged(flags, keep));
  }

  private hold(bytes: number): void {
    this.held += bytes + OVERHEAD;
    if (this.held > MOST_HELD) throw new TooLarge(`needs more than ${MOST_HELD / 1e6} MB of memory`);
  }

  private referable(value: RValue): RValue {
    this.hold(0);
    this.references.push(value);
    return value;
  }

  private *pass(count: number): Step<void> {
    this.source.expect(4 * count);
    for (let k = 0; k < count; k++) yield* this.item("none");
  }

  private *flagged(flags: number, keep: Keep): Step<RValue> {
    const type = flags & 0xff;
    if (keep !== "none") this.hold(0);
    if (type === TYPE.null) return NULL;
    if (MARKERS.includes(type)) return ENVIRONMENT;
    if (type in PAIRS) return yield* this.pairs(flags, type === TYPE.pairlist ? keep : "none");
    if (type === TYPE.compact) return yield* this.compact(keep);
    if (type === TYPE.reference) {
      const found = this.references[(flags >>> 8 || (yield* this.source.integer())) - 1];
      if (!found) throw new Damaged("it refers to an object that it does not hold");
      return found;
    }
    // A symbol is read as its name.
    if (type === TYPE.symbol) return this.referable({ type: "character", values: [yield* this.string(true)] });
    if (type === TYPE.environment) {
      this.referable(ENVIRONMENT);
      yield* this.source.integer();
      yield* this.pass(4);
      return ENVIRONMENT;
    }
    if (NAMED_ENVIRONMENTS.includes(type)) {
      yield* this.source.integer();
      yield* this.pass(yield* this.source.count());
      return this.referable(ENVIRONMENT);
    }
    const content = yield* this.content(flags, keep);
    return flags & FLAG.attributes ? yield* this.withAttributes(content, keep) : content;
  }

  private *content(flags: number, keep: Keep): Step<RValue> {
    const { source } = this;
    const type = flags & 0xff;
    if (type === TYPE.logical) return yield* this.numbers("logical", keep);
    if (type === TYPE.integer) return yield* this.numbers("integer", keep);
    if (type === TYPE.double) return yield* this.numbers("double", keep);
    if (type === TYPE.character) return yield* this.strings(keep);
    if (type === TYPE.list && keep !== "none") {
      const [length, values] = [yield* source.length(), [] as RValue[]];
      this.hold(8 * length);
      while (values.length < length) values.push(yield* this.item(keep));
      return { type: "list", values };
    }
    if (type === TYPE.list || type === TYPE.expression) yield* this.pass(yield* source.length());
    else if (type === TYPE.complex || type === TYPE.raw)
      yield* source.skip((type === TYPE.raw ? 1 : 16) * (yield* source.length()));
    else if (type === TYPE.string) yield* this.characters(flags, false);
    else if (PRIMITIVES.includes(type)) yield* source.skip(yield* source.count());
    else if (type === TYPE.pointer || type === TYPE.weakReference) {
      this.referable(OTHER);
      yield* this.pass(type === TYPE.pointer ? 2 : 0);
    } else if (type === TYPE.byteCode) {
      yield* source.integer();
      yield* this.body();
    } else if (type !== TYPE.s4) throw new Damaged(`it has an item of the unknown type ${type}`);
    return OTHER;
  }

  /** `read` is told whether the vector is held. */
  private *vector(length: number, keep: Keep, read: (isHeld: boolean) => Step<RValue | undefined>): Step<RValue> {
    const ordinal = keep === "some" ? this.vectors++ : -1;
    const isHeld = keep === "all" || (keep === "some" && this.holding(ordinal, length));
    if (isHeld) this.hold(8 * length);
    const value = (yield* read(isHeld)) ?? skipped("vector");
    if (keep === "some") this.ordinals.set(value, ordinal);
    return value;
  }

  private *numbers(type: "logical" | "integer" | "double", keep: Keep): Step<RValue> {
    const { source } = this;
    const length = yield* source.length();
    const size = length * (type === "double" ? 8 : 4);
    source.expect(size);
    return yield* this.vector(length, keep, function* (isHeld) {
      if (!isHeld) return void (yield* source.skip(size));
      const view = new DataView((yield* source.bytes(size)).buffer);
      const values = new Float64Array(length);
      for (let k = 0; k < length; k++) {
        const x = type === "double" ? view.getFloat64(8 * k) : view.getInt32(4 * k);
        values[k] = type !== "double" && x === NA_INTEGER ? Number.NaN : x;
      }
      return { type, values };
    });
  }

  private *strings(keep: Keep): Step<RValue> {
    const length = yield* this.source.length();
    this.source.expect(8 * length);
    return yield* this.vector(length, keep, (isHeld) => this.someStrings(length, isHeld));
  }

  private *someStrings(length: number, isHeld: boolean): Step<RValue | undefined> {
    const values: (string | null)[] = [];
    for (let k = 0; k < length; k++) {
      const text = yield* this.string(isHeld);
      if (isHeld) values.push(text);
    }
    return isHeld ? { type: "character", values } : undefined;
  }

  private *string(isHeld: boolean): Step<string | null> {
    const flags = yield* this.source.integer();
    if ((flags & 0xff) !== TYPE.string) throw new Damaged("it has another item where a string belongs");
    const text = yield* this.characters(flags, isHeld);
    if (flags & FLAG.attributes) yield* this.pass(1);
    return text;
  }

  private *characters(flags: number, isHeld: boolean): Step<string | null> {
    const length = yield* this.source.integer();
    if (length < -1) throw new Damaged("it has a negative length");
    if (length < 0) return null;
    if (!isHeld) return (yield* this.source.skip(length)) ?? null;
    this.hold(length);
    const bytes = yield* this.source.bytes(length);
    const { utf8, latin1 } = this.decoders;
    return flags & FLAG.utf8 ? utf8.decode(bytes) : flags & FLAG.latin1 ? latin1.decode(bytes) : this.native(bytes);
  }

  /** A pairlist is read as a list. `keepOf` may say, by its tag, how much to keep of each element. */
  private *pairs(first: number, keep: Keep, keepOf = (_tag: string | null): Keep => keep): Step<RValue> {
    const [names, values] = [[] as (string | null)[], [] as RValue[]];
    let flags = first;
    for (; (flags & 0xff) in PAIRS; flags = yield* this.source.integer()) {
      if (flags & FLAG.attributes) yield* this.pass(1);
      const tag = flags & FLAG.tag ? textOf(yield* this.item("none")) : null;
      const head = yield* this.item(keep === "none" ? keep : keepOf(tag));
      if (keep === "none") continue;
      this.hold(0);
      names.push(tag);
      values.push(head);
    }
    if (flags !== TYPE.null) yield* nested(this.flagged(flags, "none"));
    return keep === "none" ? skipped(PAIRS[first & 0xff]) : { type: "list", values, names };
  }

  private *withAttributes(content: RValue, keep: Keep): Step<RValue> {
    const flags = yield* this.source.integer();
    // Whether a vector is held must not change the numbering of later ones, so its attributes are held all or not at all.
    if (keep === "none" || !("values" in content) || (flags & 0xff) !== TYPE.pairlist) {
      yield* nested(this.flagged(flags, "none"));
      return content;
    }
    const attributes = yield* this.pairs(flags, "all", (tag) => (tag === "names" || tag === "dim" ? "all" : "none"));
    const [names, dim] = ["names", "dim"].map((tag) =>
      attributes.type === "list" ? attributes.values[attributes.names?.indexOf(tag) ?? -1] : undefined,
    );
    const { length } = content.values;
    const extents = dim?.type === "integer" || dim?.type === "double" ? [...dim.values] : undefined;
    if (
      extents &&
      (extents.some((n) => !Number.isInteger(n) || n < 0) || extents.reduce((a, b) => a * b, 1) !== length)
    )
      throw new Damaged("it has an array whose extents do not match its length");
    if (names?.type === "character" && names.values.length !== length)
      throw new Damaged("it has a vector whose names do not match its length");
    return Object.assign(content, names?.type === "character" && { names: names.values }, extents && { dim: extents });
  }

  /** R stores some vectors as a recipe: a sequence, a wrapper round another vector, or numbers to be turned into text. */
  private *compact(keep: Keep): Step<RValue> {
    const description = yield* this.item(keep === "none" ? keep : "all");
    const kind = (description.type === "list" && textOf(description.values[0])) || "";
    let content = OTHER;
    if (kind === "compact_intseq" || kind === "compact_realseq") {
      const state = yield* this.item("all");
      const [length, first, step] = state.type === "double" ? state.values : [];
      if (!Number.isInteger(length) || length < 0 || !Number.isFinite(first + step))
        throw new Damaged("it has a sequence without a length, a start or a step");
      content = yield* this.vector(length, keep, function* (isHeld) {
        const type = kind === "compact_intseq" ? "integer" : "double";
        return isHeld ? { type, values: new Float64Array(length).map((_, k) => first + k * step) } : undefined;
      });
    } else if (kind.startsWith("wrap_") || kind === "deferred_string") {
      const state = yield* this.item(keep);
      content = (state.type === "list" && state.values[0]) || OTHER;
      if (
        kind === "deferred_string" &&
        content.type !== "list" &&
        content.type !== "character" &&
        "values" in content
      ) {
        this.hold(OVERHEAD * content.values.length);
        const values = Array.from(content.values, (x) => (Number.isNaN(x) ? null : asText(x)));
        Object.assign(content, { type: "character", values });
      }
    } else yield* this.pass(1);
    return yield* this.withAttributes(content, keep);
  }

  /** Of byte code: its instructions and its constants. */
  private *body(): Step<void> {
    yield* this.pass(1);
    for (let left = yield* this.source.count(); left > 0; left--) {
      const code = yield* this.source.integer();
      yield* nested(code === TYPE.byteCode ? this.body() : this.cells(code));
    }
  }

  private *cells(first: number): Step<void> {
    const { source } = this;
    for (let code = first; CELL.all.includes(code); code = yield* source.integer()) {
      if (code === CELL.repeat || code === CELL.original) yield* source.integer();
      if (code === CELL.repeat) return;
      if (code === CELL.original) code = yield* source.integer();
      yield* this.pass(CELL.withAttributes.includes(code) ? 2 : 1);
      yield* nested(this.cells(yield* source.integer()));
    }
    yield* this.pass(1);
  }
}

const asText = (x: number): string => String(Number(x.toPrecision(15))).replace("Infinity", "Inf");
