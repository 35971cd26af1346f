// Reading and writing the files that commands name.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { LIMITS, withCommas } from "../formats/limits.js";
import { InputError } from "../model/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links form a loop",
};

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

/** A file as a `Source`. It is still gzipped if it was. */
export function readInput(path: string): { name: string; data: Uint8Array } {
  return attempt("read", path, () => {
    if (fs.statSync(path).size > LIMITS.fileBytes) {
      throw new Error(`it is larger than the limit of ${withCommas(LIMITS.fileBytes)} bytes`);
    }
    return { name: path, data: fs.readFileSync(path) };
  });
}

/** Where a path leads, so that a link is written through rather than replaced. */
function target(path: string): { real: string; existing?: fs.Stats } {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  return { real: existing?.isFile() ? fs.realpathSync(path) : resolve(path), existing };
}

/** Fails now, before any work is done, if an output cannot be written, or would replace another or one of `keep`. */
export function requireWritable(outputs: (string | undefined)[], keep: string[] = []): void {
  const taken = new Map(keep.map((path) => [attempt("read", path, () => target(path).real), "an input"]));
  for (const path of outputs) {
    if (path === undefined) continue;
    if (path === "") throw new InputError("the name of an output file is empty");
    attempt("write", path, () => {
      const { real, existing } = target(path);
      if (existing?.isDirectory() || /[/\\]$/.test(path)) throw new Error(CAUSES.EISDIR);
      if (existing) fs.accessSync(real, fs.constants.W_OK);
      if (existing && !existing.isFile()) return;
      if (taken.has(real)) throw new Error(`it is also ${taken.get(real)}`);
      taken.set(real, "another output");
      if (!fs.existsSync(dirname(real))) throw new Error("its folder does not exist");
      fs.accessSync(dirname(real), fs.constants.W_OK);
    });
  }
}

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. Of its pieces, it holds only the last two. */
export async function writeOutput(path: string, content: string | Uint8Array | Generator<Uint8Array>): Promise<void> {
  const plain =
    typeof content === "string" ? [Buffer.from(content)] : content instanceof Uint8Array ? [content] : content;
  const pieces = /\.gz$/i.test(path) ? [await gzip(plain)] : plain;
  const { real, existing } = attempt("write", path, () => target(path));
  // A pipe or a device, such as /dev/null, must not be replaced.
  if (existing && !existing.isFile()) return writePieces(path, () => fs.openSync(path, "w"), pieces);
  const temporary = join(dirname(real), `.${basename(real).slice(0, 40)}.${process.pid}.${Date.now()}.tmp`);
  try {
    await writePieces(path, () => fs.openSync(temporary, "wx", existing?.mode), pieces);
    attempt("write", path, () => fs.renameSync(temporary, real));
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

async function gzip(pieces: Iterable<Uint8Array>): Promise<Uint8Array> {
  const { gzipSync } = await import("node:zlib");
  // The fastest level: at the default one, zipping would take longer than routing.
  return gzipSync(Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece))), { level: 1 });
}

/** Another thread writes each piece while the next is made. */
async function writePieces(path: string, open: () => number, pieces: Iterable<Uint8Array>): Promise<void> {
  const file = attempt("write", path, open);
  let writing: Promise<void> | undefined;
  try {
    for (const piece of pieces) {
      await writing;
      writing = new Promise((resolve, reject) =>
        fs.writeFile(file, piece, (error) => (error ? reject(failure("write", path, error)) : resolve())),
      );
    }
  } finally {
    await writing?.finally(() => attempt("write", path, () => fs.closeSync(file)));
  }
}
