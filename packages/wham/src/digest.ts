import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

/** Sixteen hexadecimal digits that stand for a text, the same in Node and in a browser. */
export const digestOf = (text: string): string => bytesToHex(sha256(text)).slice(0, 16);
