// The tokens of LEF and DEF, as ranges of bytes: no string is made for a token unless it is asked for.
import { InputError } from "../../model/errors.js";
import { ORIENTATIONS } from "../../model/geometry.js";
import { LIMITS, withCommas } from "../limits.js";
import type { Decoded } from "../source.js";

/** Values of `Scanner.mark`. */
export const END_OF_FILE = -1;
export const OPEN = 0x28;
export const CLOSE = 0x29;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const MINUS = 0x2d;
export const SEMICOLON = 0x3b;

export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
export const SPACE = 0x20;
const QUOTE = 0x22;
const HASH = 0x23;
const POINT = 0x2e;
const ZERO = 0x30;
const BACKSLASH = 0x5c;

const POWERS_OF_TEN = /* @__PURE__ */ Array.from({ length: 16 }, (_, power) => 10 ** power);

const decoder = /* @__PURE__ */ new TextDecoder();

export function upperCase(byte: number): number {
  return byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte;
}

/** Stands on one token. Methods that return a value move past what they read. Keywords match in either case. */
export class Scanner {
  readonly file: string;
  readonly bytes: Uint8Array;
  start = 0;
  end = 0;
  /** The token's byte if it has only one, `END_OF_FILE`, or else 0. */
  mark = 0;
  /** Database units in one unit of the file. */
  scale = 1;

  constructor({ name, bytes }: Decoded) {
    this.file = name;
    this.bytes = bytes;
    this.next();
  }

  /** Moving past the end of the file is an error, so no loop over tokens can run forever. */
  next(): void {
    const bytes = this.bytes;
    const size = bytes.length;
    let at = this.end;
    while (at < size && bytes[at] <= SPACE) at++;
    if (at === size || bytes[at] <= HASH || bytes[at] === SEMICOLON) {
      this.nextUnusual(at);
      return;
    }
    const start = at++;
    while (at < size && bytes[at] > SPACE) at++;
    if (bytes[at - 1] === SEMICOLON && bytes[at - 2] !== BACKSLASH) at--;
    this.start = start;
    this.end = at;
    this.mark = at - start === 1 ? bytes[start] : 0;
  }

  /** Comments, quoted strings, semicolons and the end of the file. */
  private nextUnusual(from: number): void {
    const bytes = this.bytes;
    const size = bytes.length;
    let at = from;
    while (at < size && bytes[at] === HASH) {
      while (at < size && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
      while (at < size && bytes[at] <= SPACE) at++;
    }
    if (at === size) {
      if (this.mark === END_OF_FILE) this.unexpected("more");
      this.mark = END_OF_FILE;
      this.start = this.end = size;
      return;
    }
    const start = at++;
    if (bytes[start] === QUOTE) {
      while (at < size && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
      if (at++ >= size) this.fail("this quoted string has no end", start);
    } else if (bytes[start] !== SEMICOLON) {
      while (at < size && bytes[at] > SPACE) at++;
      if (bytes[at - 1] === SEMICOLON && bytes[at - 2] !== BACKSLASH) at--;
    }
    this.start = start;
    this.end = at;
    this.mark = at - start === 1 ? bytes[start] : 0;
  }

  /** Goes to the first token at or after an offset. */
  seek(offset: number): void {
    this.end = offset;
    this.mark = 0;
    this.next();
  }

  /** `keyword` is in upper case. */
  is(keyword: string): boolean {
    const { bytes, start } = this;
    if (this.end - start !== keyword.length) return false;
    for (let at = 0; at < keyword.length; at++) {
      if (upperCase(bytes[start + at]) !== keyword.charCodeAt(at)) return false;
    }
    return true;
  }

  take(keyword: string): boolean {
    if (!this.is(keyword)) return false;
    this.next();
    return true;
  }

  takeMark(mark: number): boolean {
    if (this.mark !== mark) return false;
    this.next();
    return true;
  }

  expect(keyword: string): void {
    if (!this.take(keyword)) this.unexpected(keyword);
  }

  expectMark(mark: number): void {
    if (this.mark !== mark) this.unexpected(`"${String.fromCharCode(mark)}"`);
    this.next();
  }

  /** The token as a string, without moving on. */
  text(): string {
    const { bytes, start, end } = this;
    let text = "";
    for (let at = start; at < end; at++) {
      if (bytes[at] > 0x7f || at > start + 11) return decoder.decode(bytes.slice(start, Math.min(end, start + 65536)));
      text += String.fromCharCode(bytes[at]);
    }
    return text;
  }

  /** Fails unless the token can be a name. */
  requireName(): void {
    const { mark } = this;
    if (mark === SEMICOLON || mark === OPEN || mark === CLOSE || mark === PLUS || mark === END_OF_FILE) {
      this.unexpected("a name");
    }
  }

  name(): string {
    this.requireName();
    const name = this.text();
    this.next();
    return name;
  }

  /** In upper case. */
  keyword(): string {
    const first = upperCase(this.bytes[this.start]);
    if (!(first >= 0x41 && first <= 0x5a)) this.unexpected("a keyword");
    return this.name().toUpperCase();
  }

  isNumber(): boolean {
    const first = this.bytes[this.start];
    return (first >= ZERO && first <= ZERO + 9) || first === POINT || (first === MINUS && this.mark === 0);
  }

  number(): number {
    const { bytes, start, end } = this;
    const first = end > start && bytes[start] === MINUS ? start + 1 : start;
    let value = 0;
    let point = 0;
    let at = first;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) value = value * 10 + digit;
      else if (digit === POINT - ZERO && point === 0 && end - first > 1) point = at + 1;
      else break;
    }
    if (at < end || at === first || end - first > 15) value = this.unusualNumber();
    else {
      if (point > 0) value /= POWERS_OF_TEN[end - point];
      if (first > start) value = 0 - value;
    }
    this.next();
    return value;
  }

  private unusualNumber(): number {
    const text = this.text();
    if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) this.unexpected("a number");
    return Number(text);
  }

  /** A coordinate, in database units. */
  coordinate(): number {
    const at = this.start;
    const value = this.number() * this.scale;
    if (!(Math.abs(value) <= LIMITS.coordinate)) this.refuseCoordinate(at);
    return (value < 0 ? value - 0.5 : value + 0.5) | 0;
  }

  private refuseCoordinate(at: number): never {
    this.seek(at);
    this.fail(`${this.shown()} is past the limit of ±${withCommas(Math.floor(LIMITS.coordinate / this.scale))}`);
  }

  /** A width, a spacing or another size, in database units. */
  distance(): number {
    const at = this.start;
    const value = this.coordinate();
    if (value < 0) this.fail("a size cannot be negative", at);
    return value;
  }

  count(): number {
    const at = this.start;
    const value = this.number();
    if (value > LIMITS.count) this.fail(`this count is past the limit of ${withCommas(LIMITS.count)}`, at);
    if (value < 0 || !Number.isInteger(value)) this.fail(`expected a count, found ${value}`, at);
    return value;
  }

  /** An index into `ORIENTATIONS`, or -1 without moving on if the token is none. */
  optionalOrientation(): number {
    if (this.end - this.start > 2) return -1;
    for (let index = 0; index < ORIENTATIONS.length; index++) if (this.take(ORIENTATIONS[index])) return index;
    return -1;
  }

  orientation(): number {
    const orientation = this.optionalOrientation();
    if (orientation < 0) this.unexpected(`an orientation (${ORIENTATIONS.join(", ")})`);
    return orientation;
  }

  /** Moves past the next semicolon. Meeting one of `keywords` after the first word shows that it was left out. */
  skipStatement(keywords?: ReadonlySet<string>): void {
    for (const first = this.start; !this.takeMark(SEMICOLON); ) {
      const isNext = this.start > first && !this.isNumber() && keywords?.has(this.text().toUpperCase());
      if (isNext || this.is("END") || this.mark === END_OF_FILE) this.unexpected('";"');
      this.next();
    }
  }

  /** Moves on to the next token that is this one character. */
  skipTo(mark: number): void {
    while (this.mark !== mark) this.next();
  }

  /** Moves past the next `keyword`. */
  skipPast(keyword: string): void {
    while (!this.take(keyword)) {
      if (this.mark === END_OF_FILE) this.unexpected(keyword);
      this.next();
    }
  }

  /** Moves past `END name`. */
  skipBlock(name: string): void {
    do this.skipPast("END");
    while (this.text().toUpperCase() !== name.toUpperCase());
    this.next();
  }

  /** The same, and gives the offset of that END, or -1. Before it reads every token, it tries where `search` finds `END `. */
  findEnd(name: string, search: (from: number) => number): number {
    const { bytes, start } = this;
    for (let at = search(start); at < bytes.length; at = search(at + 1)) {
      if (at < this.start || upperCase(bytes[at + 4]) !== name.charCodeAt(0)) continue;
      // It may stand in a comment or a string, so read the tokens of its line.
      let from = at;
      while (from > this.start && bytes[from - 1] !== LINE_FEED && bytes[from - 1] !== RETURN) from--;
      this.seek(from);
      while (this.start < at) this.next();
      if (this.start === at && this.takeEnd(name)) return at;
    }
    for (this.seek(start); this.mark !== END_OF_FILE; ) {
      const at = this.start;
      if (!this.is("END")) this.next();
      else if (this.takeEnd(name)) return at;
    }
    return -1;
  }

  private takeEnd(name: string): boolean {
    if (!this.take("END") || this.text().toUpperCase() !== name.toUpperCase()) return false;
    this.next();
    return true;
  }

  /** Lines are counted only when a message needs one. */
  lineAt(offset: number): number {
    const { bytes } = this;
    let line = 1;
    for (let at = 0, end = Math.min(offset, bytes.length - 1); at < end; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    }
    return line;
  }

  /** The token as a message may show it: short, and with no control characters. */
  shown(): string {
    const text = this.text()
      .replace(/\p{Cc}/gu, "?")
      .replaceAll("\u00a0", "<no-break space>");
    return text.length > 100 ? `${text.slice(0, 100)}...` : text;
  }

  fail(reason: string, offset = this.start): never {
    throw new InputError(reason, this.file, this.lineAt(offset));
  }

  unexpected(expected: string): never {
    if (this.mark === END_OF_FILE) this.fail(`the file is cut off: it ends where ${expected} should follow`);
    this.fail(`expected ${expected}, found "${this.shown()}"`);
  }
}
