import { ITEM_WORDS, replaceNets } from "../../model/wiring.js";
import type { Chip } from "./read.js";
import { editText, type WiringStatement } from "./text.js";

/** The chip without the ROUTED wiring of some nets, in its design and in its text. FIXED and special wiring stay. */
export function takeUp({ design, text }: Chip, nets: ReadonlySet<number>): Chip {
  const goes = ({ net, isFixed }: WiringStatement): boolean => !isFixed && nets.has(net);
  const gone = text.wiring.filter(goes);
  if (gone.length === 0) return { design, text };

  const old = design.wiring;
  const kept = new Map<number, number[]>(gone.map(({ net }) => [net, []]));
  const read = old.first.slice();
  for (const statement of text.wiring.filter(({ net }) => kept.has(net))) {
    const from = read[statement.net] * ITEM_WORDS;
    read[statement.net] += statement.items;
    if (!goes(statement))
      for (const word of old.items.subarray(from, from + statement.items * ITEM_WORDS))
        kept.get(statement.net)?.push(word);
  }
  const wiring = { first: old.first.slice(), items: old.items.slice() };
  const lists = [...kept].sort(([a], [b]) => a - b).map(([net, words]) => [net, Int32Array.from(words)] as const);
  replaceNets(wiring, new Map(lists), wiring.items);

  const edits = gone.map(({ start, end }) => ({ start, end, text: "" }));
  return {
    design: {
      ...design,
      wiring,
      wireLength: gone.reduce((sum, { length }) => sum - length, design.wireLength),
      viaCount: gone.reduce((sum, { vias }) => sum - vias, design.viaCount),
    },
    text: editText({ ...text, wiring: text.wiring.filter((statement) => !goes(statement)) }, edits),
  };
}
