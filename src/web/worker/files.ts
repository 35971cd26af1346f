import { LIMITS, withCommas } from "../../formats/limits.js";
import { decodeSource } from "../../formats/source.js";
import { InputError } from "../../model/errors.js";

export interface ChipFiles {
  def: File;
  lefs: File[];
}

export async function readSource(file: File): Promise<{ name: string; data: Uint8Array }> {
  if (file.size > LIMITS.fileBytes) {
    throw new InputError(`the file is larger than the limit of ${withCommas(LIMITS.fileBytes)} bytes`, file.name);
  }
  try {
    return { name: file.name, data: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new InputError("cannot read it: it is a folder, or it has changed since it was opened", file.name);
  }
}

export async function readSources({ def, lefs }: ChipFiles) {
  return { def: await readSource(def), lef: await Promise.all(lefs.map(readSource)) };
}

/** Tells a DEF from a LEF by its name, or failing that by its first statements. */
export async function isDef(file: File): Promise<boolean> {
  const extension = /\.(def|t?lef)(\.gz)?$/i.exec(file.name)?.[1];
  if (extension) return extension.toLowerCase() === "def";
  const { bytes } = await decodeSource(await readSource(file), file.name);
  return /(^|;)\s*DESIGN\s+\S+\s*;/im.test(new TextDecoder().decode(bytes.subarray(0, 1 << 16)));
}
