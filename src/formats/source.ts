// From a file as it was saved to bytes in which ASCII characters stand for themselves.
import { InputError } from "../model/errors.js";
import { LIMITS, withCommas } from "./limits.js";

/** The content of an input file, as text or as bytes, which may be gzipped. A `name` is used in messages. */
export type Source = string | Uint8Array | { name?: string; data: string | Uint8Array };

/** A source unzipped, without a byte-order mark, in UTF-8 or in the 8-bit encoding that it came in. */
export interface Decoded {
  name: string;
  bytes: Uint8Array;
  /** Nobody else needs the bytes, so whoever reads them may free them. */
  isOwn?: boolean;
}

/** A source that has been decoded ahead, for one reader alone. */
class Prepared {
  constructor(
    readonly name: string,
    readonly data: Uint8Array,
  ) {}
}

/** For a caller that has no further use for the source's bytes, and has other things to do while they are unzipped. */
export async function prepareSource(source: Source, defaultName: string): Promise<Source> {
  const { name, bytes } = await decodeSource(source, defaultName);
  return new Prepared(name, bytes);
}

export async function decodeSource(source: Source, defaultName: string): Promise<Decoded> {
  if (source instanceof Prepared) return { name: source.name, bytes: source.data, isOwn: true };
  const isNamed = typeof source === "object" && source !== null && "data" in source;
  const name = (isNamed && source.name) || defaultName;
  let bytes = toBytes(isNamed ? source.data : source, name);
  const isOwn = startsWith(bytes, GZIP);
  // A download of a .gz file is sometimes gzipped once more.
  const limit = Math.min(LIMITS.fileBytes, Math.max(LIMITS.gzipFreeBytes, bytes.length * LIMITS.gzipRatio));
  for (let depth = 0; depth < 2 && startsWith(bytes, GZIP); depth++) bytes = await gunzip(bytes, limit, name);
  if (bytes.length > LIMITS.fileBytes) {
    throw new InputError(`the file is larger than the limit of ${withCommas(LIMITS.fileBytes)} bytes`, name);
  }
  for (const [format, magic] of Object.entries(ARCHIVES)) {
    if (startsWith(bytes, magic)) throw new InputError(`this is a ${format} file: unpack it first`, name, 1);
  }
  return { name, bytes: toNarrowText(bytes, name), isOwn };
}

/** About how long a source's text is, without reading it. A gzip file's trailer states that. */
export function statedBytes(source: Source): number {
  const data = typeof source === "object" && source !== null && "data" in source ? source.data : source;
  if (!(data instanceof Uint8Array)) return typeof data === "string" ? data.length : 0;
  if (!startsWith(data, GZIP) || data.length < 4) return data.length;
  return new DataView(data.buffer, data.byteOffset).getUint32(data.length - 4, true);
}

const GZIP = [0x1f, 0x8b];
const ARCHIVES = {
  zip: [0x50, 0x4b, 3, 4],
  bzip2: [0x42, 0x5a, 0x68],
  "compressed xz": [0xfd, 0x37, 0x7a, 0x58],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
};

function startsWith(bytes: Uint8Array, magic: number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

/** Always a plain Uint8Array: a Buffer's `slice` does not copy. */
function toBytes(data: unknown, name: string): Uint8Array {
  if (typeof data === "string") return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw new InputError("expected the file's content, as a string, a Uint8Array or { name, data }", name);
}

export function toNarrowText(bytes: Uint8Array, name: string): Uint8Array {
  if (startsWith(bytes, [0xef, 0xbb, 0xbf])) return bytes.subarray(3);
  if (startsWith(bytes, [0xff, 0xfe, 0, 0]) || startsWith(bytes, [0, 0, 0xfe, 0xff])) {
    throw new InputError("the file is in UTF-32: save it as UTF-8", name, 1);
  }
  const isLittle = startsWith(bytes, [0xff, 0xfe]) || (bytes[0] > 0 && bytes[1] === 0 && bytes[3] === 0);
  const isBig = startsWith(bytes, [0xfe, 0xff]) || (bytes[0] === 0 && bytes[1] > 0 && bytes[2] === 0);
  return isLittle || isBig ? fromUtf16(bytes, isLittle ? "utf-16le" : "utf-16be") : bytes;
}

/** Piece by piece, since a large file does not fit in one string. */
function fromUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  const PIECE = 1 << 24;
  const decoder = new TextDecoder(encoding);
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PIECE) {
    const text = decoder.decode(bytes.subarray(at, at + PIECE), { stream: at + PIECE < bytes.length });
    pieces.push(new TextEncoder().encode(text));
  }
  return concatenate(pieces);
}

export function concatenate(pieces: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

async function gunzip(bytes: Uint8Array, limit: number, name: string): Promise<Uint8Array> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  let unzipped: Uint8Array | undefined;
  try {
    unzipped = await (zlib ? gunzipWithZlib(zlib, bytes, limit) : gunzipWithStream(bytes, limit));
  } catch {
    throw new InputError("the gzip data is damaged or cut off", name, 1);
  }
  if (unzipped) return toBytes(unzipped, name);
  throw new InputError(`the gzip data expands past the limit of ${withCommas(limit)} bytes for its size`, name, 1);
}

/** Gives nothing if the result would pass `limit`. */
function gunzipWithZlib(zlib: typeof import("node:zlib"), bytes: Uint8Array, limit: number) {
  // One chunk takes it all, with no copying.
  const stated = statedBytes(bytes);
  const chunkSize = Math.max(1 << 16, stated < limit ? stated + 1 : 0);
  return new Promise<Uint8Array | undefined>((resolve, reject) => {
    zlib.gunzip(bytes, { chunkSize, maxOutputLength: limit }, (error, result) => {
      if (error && !(error instanceof RangeError)) reject(error);
      else resolve(result);
    });
  });
}

/** A `DecompressionStream` takes one member, and a file may have many. Gives nothing if the result would pass `limit`. */
async function gunzipWithStream(bytes: Uint8Array, limit: number) {
  // What looks like the start of a member may be data, but seldom is.
  const MOST_FALSE_STARTS = 32;
  const members: Uint8Array[] = [];
  let [start, end, size, falseStarts] = [0, 0, 0, 0];
  while (start < bytes.length) {
    end = nextMember(bytes, end + 1);
    try {
      const member = await gunzipMember(bytes.subarray(start, end), limit - size);
      if (!member) return;
      members.push(member);
      [start, size] = [end, size + member.length];
    } catch (error) {
      if (end === bytes.length || ++falseStarts > MOST_FALSE_STARTS) throw error;
    }
  }
  return members.length === 1 ? members[0] : concatenate(members);
}

/** Where a member may start: at gzip's two bytes, the method deflate, and flags with no reserved bit. */
function nextMember(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(GZIP[0], from); at >= 0; at = bytes.indexOf(GZIP[0], at + 1)) {
    if (bytes[at + 1] === GZIP[1] && bytes[at + 2] === 8 && bytes[at + 3] < 32) return at;
  }
  return bytes.length;
}

async function gunzipMember(bytes: Uint8Array, limit: number) {
  // Small pieces, since the stream expands each one whole before the limit can be checked.
  const PIECE = 1 << 16;
  let at = 0;
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.slice(at, at + PIECE));
      else controller.close();
      at += PIECE;
    },
  });
  const reader = input.pipeThrough(new DecompressionStream("gzip")).getReader();
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= limit; ) {
    const { done, value } = await reader.read();
    if (done) return concatenate(pieces);
    pieces.push(value);
    size += value.length;
  }
  await reader.cancel();
}

/** Like `Promise.all`, but of several failures it is always the first in the list that is reported. */
export async function inOrder<Value>(promises: Promise<Value>[]): Promise<Value[]> {
  return (await Promise.allSettled(promises)).map((result) => {
    if (result.status === "rejected") throw result.reason;
    return result.value;
  });
}
