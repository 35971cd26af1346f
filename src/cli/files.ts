// Reading and writing the files that commands name.

import * as fs from "node:fs";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { LIMITS, withCommas } from "../formats/limits.js";
import { prepareSource, type Source } from "../formats/source.js";
import { InputError } from "../model/errors.js";
import { locate, readAll, STDERR, STDIN, STDOUT, writeAll } from "./streams.js";
import { TemporaryFiles } from "./temporary-files.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would pass the limit on a file's size (ulimit -f)",
  EPIPE: "its reader has closed the pipe",
  EBADF: "no such stream is open",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
};

const LARGE_FILE = 1 << 22;

function failure(verb: "read" | "write", path: string, { code, message }: NodeJS.ErrnoException): InputError {
  return new InputError(`cannot ${verb} it: ${CAUSES[code ?? ""] ?? message}`, path);
}

/** Runs a file operation, and turns its failure into a message for the user. */
function attempt<Result>(verb: "read" | "write", path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw failure(verb, path, error as NodeJS.ErrnoException);
  }
}

/** The standard streams that carry one of the command's files. */
const takenStreams = new Set<number>();
let hasPlacedFiles = false;

/** A file as a `Source`. It is still gzipped if it was. */
interface Input {
  name: string;
  data: Uint8Array;
}

export function readInput(path: string): Input {
  const name = path === "-" ? "standard input" : path;
  return attempt("read", name, () => {
    const place = locate(path, STDIN);
    if (place === STDIN && takenStreams.has(STDIN)) throw new Error("it is also another input");
    if (place === STDIN) takenStreams.add(STDIN);
    const data = typeof place === "number" ? readAll(place, LIMITS.fileBytes) : readFile(path);
    if (!data) throw new Error(`it is larger than the limit of ${withCommas(LIMITS.fileBytes)} bytes`);
    return { name, data };
  });
}

/** The same, but other threads read and unzip the file while this one goes on. A file that is missing fails at once. */
export function startReading(
  path: string,
  roomFor = (bytes: number): Uint8Array => new Uint8Array(bytes),
): Promise<Source> {
  const source = readInHalves(path, roomFor).then((input) => prepareSource(input, path));
  // The caller may fail for another reason before it waits for this.
  source.catch(() => {});
  return source;
}

function readInHalves(path: string, roomFor: (bytes: number) => Uint8Array): Promise<Input> {
  const stats = attempt("read", path, () => (typeof locate(path, STDIN) === "number" ? undefined : fs.statSync(path)));
  if (!stats?.isFile() || stats.size < LARGE_FILE || stats.size > LIMITS.fileBytes)
    return Promise.resolve(readInput(path));
  const file = attempt("read", path, () => fs.openSync(path, "r"));
  const data = roomFor(stats.size);
  const readPart = async (start: number, end: number): Promise<void> => {
    for (let at = start; at < end; ) {
      const { bytesRead } = await promisify(fs.read)(file, data, at, end - at, at);
      if (bytesRead === 0) throw new Error("it was cut short while it was being read");
      at += bytesRead;
    }
  };
  const half = data.length >>> 1;
  return Promise.allSettled([readPart(0, half), readPart(half, data.length)]).then((parts) => {
    fs.closeSync(file);
    for (const part of parts) if (part.status === "rejected") throw failure("read", path, part.reason);
    return { name: path, data };
  });
}

function readFile(path: string): Uint8Array | undefined {
  const file = fs.openSync(path, "r");
  try {
    const stats = fs.fstatSync(file);
    if (!stats.isFile()) return readAll(file, LIMITS.fileBytes);
    return stats.size > LIMITS.fileBytes ? undefined : fs.readFileSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** A descriptor, or a path. The file that a standard stream is redirected to counts as that stream. */
function destination(path: string): { place: number | string; isStream: boolean } {
  const place = locate(path, STDOUT);
  if (typeof place === "number") return { place, isStream: true };
  const old = fs.statSync(place, { throwIfNoEntry: false, bigint: true });
  // A pipe or a device, such as /dev/null, must not be replaced.
  if (!old?.isFile()) return { place, isStream: old !== undefined };
  const stream = [STDOUT, STDERR].find((descriptor) => {
    const { dev, ino } = fs.fstatSync(descriptor, { bigint: true });
    return dev === old.dev && ino === old.ino;
  });
  return { place: stream ?? place, isStream: stream !== undefined };
}

/** Fails now, before any work is done, if an output cannot be written, or would replace another or one of `keep`. */
export function requireWritable(outputs: (string | undefined)[], keep: string[] = []): void {
  const taken = new Map(keep.map((path) => [attempt("read", path, () => locate(path, STDIN)), "an input"]));
  for (const path of outputs) {
    if (path === undefined) continue;
    if (path === "") throw new InputError("the name of an output file is empty");
    attempt("write", path, () => {
      const { place, isStream } = destination(path);
      const old = typeof place === "number" ? fs.fstatSync(place) : fs.statSync(place, { throwIfNoEntry: false });
      if (old?.isDirectory() || /[/\\]$/.test(path)) throw new Error(CAUSES.EISDIR);
      if (taken.has(place)) throw new Error(`it is also ${taken.get(place)}`);
      if (place !== STDERR && !old?.isCharacterDevice()) taken.set(place, "another output");
      if (typeof place === "number") return void takenStreams.add(place);
      if (old) fs.accessSync(place, fs.constants.W_OK);
      if (isStream) return;
      if (!fs.existsSync(dirname(place))) throw new Error("its folder does not exist");
      fs.accessSync(dirname(place), fs.constants.W_OK);
    });
  }
}

/** Lets the summary follow a report that is added to a log: a file on standard output that has text already. */
export function allowInLog(report: string | undefined): void {
  if (report === undefined || destination(report).place !== STDOUT) return;
  const log = fs.fstatSync(STDOUT);
  if (log.isFile() && log.size > 0) takenStreams.delete(STDOUT);
}

/** Prints to standard output, or to standard error if a file goes there. */
export function printSummary(text: string): void {
  if (takenStreams.has(STDOUT)) console.error(text);
  else console.log(text);
}

/** Whether it is too late to fail with no output. */
export function hasOutput(): boolean {
  return hasPlacedFiles;
}

export function asJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** Of a generator's pieces, only the last two are held. */
type Content = string | Uint8Array | Generator<Uint8Array>;

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. */
export function writeOutput(path: string, content: Content): Promise<void> {
  return writeTogether((write) => write(path, content));
}

/** Writes all the files that `work` gives to `write`, or none. Streams go last, since nothing takes them back. */
export async function writeTogether<Result>(work: (write: typeof writeOutput) => Promise<Result>): Promise<Result> {
  const temporary = new TemporaryFiles();
  const streams: (() => Promise<void>)[] = [];
  const files = new Map<string, string>();
  const write = async (path: string, content: Content): Promise<void> => {
    const plain =
      typeof content === "string" ? [Buffer.from(content)] : content instanceof Uint8Array ? [content] : content;
    const pieces = /\.gz$/i.test(path) ? [await gzip(plain)] : plain;
    const { place, isStream } = attempt("write", path, () => destination(path));
    if (typeof place === "number") streams.push(() => writePieces(path, place, pieces));
    else if (isStream) streams.push(() => fill(path, () => promisify(fs.open)(place, "w"), pieces));
    else {
      files.set(path, place);
      await fill(path, async () => temporary.open(place), pieces);
    }
  };
  try {
    const result = await work(write);
    for (const send of streams) await send();
    for (const [path, place] of files) attempt("write", path, () => temporary.place(place));
    hasPlacedFiles ||= files.size > 0;
    return result;
  } finally {
    temporary.discard();
  }
}

async function gzip(pieces: Iterable<Uint8Array>): Promise<Uint8Array> {
  const { gzipSync } = await import("node:zlib");
  // The fastest level: at the default one, zipping would take longer than routing.
  return gzipSync(Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece))), { level: 1 });
}

async function fill(path: string, open: () => Promise<number>, pieces: Iterable<Uint8Array>): Promise<void> {
  const file = await open().catch((error) => Promise.reject(failure("write", path, error)));
  await writePieces(path, file, pieces).finally(() => attempt("write", path, () => fs.closeSync(file)));
}

/** Another thread writes each piece while the next is made. */
async function writePieces(path: string, file: number, pieces: Iterable<Uint8Array>): Promise<void> {
  let writing: Promise<void> | undefined;
  try {
    for (const piece of pieces) {
      await writing;
      writing = writeAll(file, piece).catch((error) => Promise.reject(failure("write", path, error)));
    }
  } finally {
    await writing;
  }
}
