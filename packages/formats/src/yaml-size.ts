// What keeps a large YAML file cheap. The parser takes about a kilobyte for each value, so lists of numbers, which are
// the bulk of any real file, are read beside it.
import { CST, Lexer } from "yaml";
import { InputError } from "./faults.js";

/** A file below this size is cheap however it is written. */
const SMALL = 100_000;
const MOST_TOKENS = 2_500_000;
export const MOST_ALIASES = 1000;
const NUMBERS = /\[[-+\d.eEnul,\s]*\]/y;
/** What the lexer puts between tokens, and takes no room in the text. */
const MARKERS = new Set<string>([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

export interface Lightened {
  /** With spaces inside the lists that were taken out, so that everything else keeps its offset. */
  readonly text: string;
  /** By the offsets of their opening brackets. */
  readonly lists: ReadonlyMap<number, unknown[]>;
}

/** A list of numbers that JSON can read means the same in YAML. */
function listAt(text: string, start: number): { start: number; end: number; values: unknown[] } | undefined {
  NUMBERS.lastIndex = start;
  const [written] = NUMBERS.exec(text) ?? [];
  if (written === undefined) return undefined;
  try {
    return { start, end: start + written.length, values: JSON.parse(written) };
  } catch {
    return undefined;
  }
}

/** Takes the lists of numbers out of a large file, and refuses it if too much is left. */
export function lighten(text: string, file: string): Lightened {
  const lists = new Map<number, unknown[]>();
  if (text.length < SMALL) return { text, lists };
  const refuse = (what: string): never => {
    throw new InputError({
      file,
      message: `has ${what}, which is more than can be read. Move its tables to CSV files.`,
    });
  };
  const pieces: string[] = [];
  let [offset, copied, tokens, aliases] = [0, 0, 0, 0];
  let list: ReturnType<typeof listAt>;
  for (const token of new Lexer().lex(text)) {
    if (token === "[") list = listAt(text, offset);
    if (!MARKERS.has(token)) offset += token.length;
    if (list && token === "]" && offset === list.end) {
      lists.set(list.start, list.values);
      pieces.push(text.slice(copied, list.start + 1), " ".repeat(list.end - list.start - 2));
      copied = list.end - 1;
    }
    // A list that is not indented enough is left for the parser to complain of.
    if (list && (offset >= list.end || token === CST.FLOW_END)) list = undefined;
    // A list costs the parser as much as several other tokens.
    if (!list) tokens += token === "]" ? 4 : 1;
    if (tokens > MOST_TOKENS) refuse("over 2.5 million words and marks outside its lists of numbers");
    if (token[0] === "*") aliases++;
  }
  // The parser may search the whole file for each alias.
  const most = Math.min(MOST_ALIASES, Math.ceil(2e8 / text.length));
  if (aliases > most) refuse(`over ${most} aliases (*name) in ${Math.round(text.length / 1000)} kB`);
  return { text: pieces.join("") + text.slice(copied), lists };
}
