// The system takes longer to hand out a page than the kernels take to fill it. So a thread that has to wait touches
// memory that is soon to be used.

/** The words in a page of the system's. */
const PAGE_WORDS = 1024;

/** Works off a list, until a counter has moved on from `seen`. */
export function touchPages(untouched: Int32Array[], board: Int32Array, counter: number, seen: number): void {
  for (let [words] = untouched; words; words = untouched[0]) {
    untouched[0] = words.subarray(touchWords(words, board, counter, seen));
    if (untouched[0].length > 0) return;
    untouched.shift();
  }
}

/**
 * Returns how far it came. It changes nothing, even where another thread is writing. A page must be written before it is
 * read, or the system maps it twice and stops every thread to do so.
 */
function touchWords(words: Int32Array, board: Int32Array, counter: number, seen: number): number {
  let at = 0;
  for (; at < words.length && Atomics.load(board, counter) === seen; at += PAGE_WORDS)
    Atomics.compareExchange(words, at, 0, 0);
  return at;
}
