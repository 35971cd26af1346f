/** Sets the bit that tells the two cases of a letter apart, in each byte of a word. */
const LOWER = 0x20202020;
const SLOT_BITS = 12;

const slotOf = (word: number): number => Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);

/**
 * Where a phrase of four bytes or more first stands at or after `from`, in either case, or -1. It may also stop where
 * the text differs from the phrase in that bit of other bytes. One word in each phrase's length is enough to hit it.
 */
export function search(bytes: Uint8Array, phrase: string, from: number): number {
  const letters = new TextEncoder().encode(phrase);
  const stride = letters.length - 3;
  const isInPhrase = new Uint8Array(1 << SLOT_BITS);
  for (let place = 0; place < stride; place++) isInPhrase[slotOf(viewOf(letters).getInt32(place, true) | LOWER)] = 1;
  const view = viewOf(bytes);
  for (let probe = from + stride - 1, last = bytes.length - 4; probe <= last; probe += stride) {
    if (isInPhrase[slotOf(view.getInt32(probe, true) | LOWER)] === 0) continue;
    for (let start = probe - stride + 1; start <= probe; start++) {
      let same = 0;
      while (same < letters.length && (bytes[start + same] | 0x20) === (letters[same] | 0x20)) same++;
      if (same === letters.length) return start;
    }
  }
  return -1;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
