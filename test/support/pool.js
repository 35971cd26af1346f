import { Heap } from "../../src/kernels/heap.js";
import { ThreadPool } from "../../src/kernels/thread-pool.js";

/** Runs `work` with a pool that has a heap and no chip. */
export async function withPool(engine, threads, work) {
  const pool = new ThreadPool();
  await pool.start(threads - 1, engine);
  pool.assign(engine, new Heap(1 << 28, threads > 1), Array(threads).fill(0));
  return work(pool).finally(() => pool.end());
}
