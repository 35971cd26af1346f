import type { EngineName } from "../../kernels/engine.js";
import { type KernelMemory, memoryIfWorthIt } from "../../kernels/memory.js";
import { type Allocator, bytesFor } from "../../kernels/records.js";
import { type NetBatch, type Phrases, SLANTED } from "../../kernels/text.js";
import type { Design } from "../../model/design.js";
import { firstFrom } from "../../model/first-from.js";
import { type Technology, viaMetals } from "../../model/technology.js";
import { ITEM_WORDS, type Wiring } from "../../model/wiring.js";
import { ByteWriter, INTEGER_BYTES, phrase } from "../text/byte-writer.js";
import { SPACE } from "../text/scanner.js";
import { defineVias } from "./define-vias.js";
import { listNets } from "./list-nets.js";
import { type DefText, newlineOf } from "./text.js";

export type { DefText };

/** Enough for nearly every chip, so that the output is not copied as it grows. */
const USUAL_ITEM_BYTES = 56;

/** A batch has up to so many nets and items, unless one net has more, and so stays in the cache. */
const BATCH_ITEMS = 1 << 14;
const BATCH_BYTES_PER_ITEM = 16;
/** A copy from shared memory goes byte by byte, unless it starts at a multiple of this. */
const WORD_BYTES = 8;
/** From so many items on, the wiring is worth a heap. */
const MANY_ITEMS = 1 << 12;

/** The input text, unchanged, with `added` written into NETS. New lines end as the input's first line does. */
export function writeDef(input: DefText, design: Design, added: Wiring, engine?: EngineName): Uint8Array {
  const out = new ByteWriter(input.bytes.length + added.first[design.nets.count] * USUAL_ITEM_BYTES);
  for (const piece of writeDefInPieces(input, design, added, engine)) out.append(piece);
  return out.toBytes();
}

/** The same text, without the memory for all of it. A piece is written over by the one after the next. */
export function* writeDefInPieces(
  input: DefText,
  design: Design,
  added: Wiring,
  engine: EngineName = "wasm",
  batchItems = BATCH_ITEMS,
): Generator<Uint8Array> {
  const newline = newlineOf(input.bytes);
  const { bytes, netEnds } = listNets(defineVias(input, design, added, newline), design, added);
  const batches = cutBatches(bytes, netEnds, added, batchItems);
  const writer = new BatchWriter(design, added, batches, newline, engine);
  let copied = 0;
  for (const batch of batches) {
    if (batch.start > copied) yield bytes.subarray(copied, batch.start);
    yield writer.write(batch, bytes, netEnds);
    copied = batch.end;
  }
  yield bytes.subarray(copied);
}

/** The nets `from` up to `to`, of which the first and the last have wiring, and the offsets of their text. */
interface Batch {
  from: number;
  to: number;
  start: number;
  end: number;
}

/** A long stretch of text with no new wiring lies between two, and so needs no copy. */
function cutBatches(bytes: Uint8Array, netEnds: Int32Array, { first }: Wiring, mostItems: number): Batch[] {
  const mostBytes = mostItems * BATCH_BYTES_PER_ITEM;
  const batches: Batch[] = [];
  let batch: Batch | undefined;
  const wired = (from: number): number => firstFrom(first, first[from] + 1) - 1;
  for (let from = wired(0); from + 1 < first.length; from = wired(batch.to)) {
    let start = netEnds[from];
    while (bytes[start - 1] <= SPACE) start--;
    if (batch && start - batch.end < mostBytes >> 2) start = batch.end;
    const fits = Math.min(firstFrom(first, first[from] + mostItems + 1) - 1, firstFrom(netEnds, start + mostBytes));
    const to = firstFrom(first, first[Math.max(from + 1, fits)]);
    batch = { from, to, start, end: netEnds[to - 1] };
    batches.push(batch);
  }
  return batches;
}

/** In the order of `Phrases`. */
function listPhrases({ layers, vias }: Technology, newline: string): Uint8Array[] {
  const starts = (keyword: string): string[] =>
    ["", " TAPER"].flatMap((taper) => layers.map(({ name }) => `${newline}  ${keyword} ${name}${taper} ( `));
  return [...vias.map(({ name }) => name), ") RECT ( 0 0 ", ...starts("+ ROUTED"), ...starts("NEW")].map(phrase);
}

class BatchWriter {
  private readonly memory: KernelMemory;
  private readonly phrases: Phrases;
  private readonly room: NetBatch;
  private spareOut: Uint8Array;

  constructor(
    private readonly design: Design,
    private readonly added: Wiring,
    batches: Batch[],
    newline: string,
    engine: EngineName,
  ) {
    const { technology, defUnit } = design;
    const { first } = added;
    const texts = listPhrases(technology, newline);
    const most = (size: (batch: Batch) => number): number =>
      batches.reduce((most, batch) => Math.max(most, size(batch)), 0);
    const [nets, items, textBytes] = [
      most(({ from, to }) => to - from),
      most(({ from, to }) => first[to] - first[from]),
      most(({ start, end }) => end - start),
    ];
    const longest = texts.reduce((most, { length }) => Math.max(most, length), 0);
    const outBytes = textBytes + items * (2 * longest + 4 * INTEGER_BYTES + 16);
    const layOut = ({ ints, bytes }: Allocator) => ({
      batch: {
        text: bytes(textBytes + WORD_BYTES),
        items: ints(items * ITEM_WORDS),
        first: ints(nets + 1),
        ends: ints(nets),
        rules: ints(nets),
        out: bytes(outBytes),
      },
      spareOut: bytes(outBytes),
      text: bytes(texts.reduce((sum, { length }) => sum + length, 0)),
      starts: ints(texts.length + 1),
      lower: ints(technology.vias.length),
      upper: ints(technology.vias.length),
    });
    this.memory = memoryIfWorthIt(engine, bytesFor(layOut), first[design.nets.count] >= MANY_ITEMS);
    const { batch, spareOut, ...phrases } = layOut(this.memory);
    texts.forEach((text, i) => {
      phrases.text.set(text, phrases.starts[i]);
      phrases.starts[i + 1] = phrases.starts[i] + text.length;
    });
    technology.vias.forEach((via, i) => {
      [phrases.lower[i], phrases.upper[i]] = viaMetals(technology, via);
    });
    const [patch, layers] = [technology.vias.length, technology.layers.length];
    this.phrases = { ...phrases, patch, routed: patch + 1, later: patch + 1 + 2 * layers, layers };
    this.room = { ...batch, firstByte: 0, firstItem: 0, unit: defUnit, remainders: 0 };
    this.spareOut = spareOut;
  }

  write({ from, to, start, end }: Batch, bytes: Uint8Array, netEnds: Int32Array): Uint8Array {
    const { room } = this;
    const { first, items } = this.added;
    [room.out, this.spareOut, room.firstByte, room.firstItem] = [this.spareOut, room.out, start, first[from]];
    const before = start % WORD_BYTES;
    room.text.set(bytes.subarray(start - before, end));
    room.items.set(items.subarray(first[from] * ITEM_WORDS, first[to] * ITEM_WORDS));
    room.first.set(first.subarray(from, to + 1));
    room.ends.set(netEnds.subarray(from, to));
    room.rules.set(this.design.nets.rule.subarray(from, to));
    const size = this.memory.kernels.writeNets({ ...room, text: room.text.subarray(before) }, this.phrases, to - from);
    if (size >= 0) return room.out.subarray(0, size);
    throw new Error(
      size === SLANTED
        ? "a wire must be horizontal or vertical"
        : `wiring is not a multiple of the DEF's unit, ${room.unit}`,
    );
  }
}
