import { Cancelled, type Remote, Thread } from "../thread.js";
import type { ChipFiles } from "../worker/files.js";
import type { ChipInfo } from "../worker/viewer.js";

/** A chip that a thread of its own holds, indexed for viewing. */
export interface OpenChip {
  files: ChipFiles;
  info: ChipInfo;
  /** Gives undefined once the chip is closed. */
  ask<Result>(question: (viewer: Remote["viewer"]) => Promise<Result>): Promise<Result | undefined>;
  close(): void;
}

export async function openChip(files: ChipFiles, signal: AbortSignal): Promise<OpenChip> {
  const thread = new Thread();
  const close = () => thread.stop();
  try {
    const info = await thread.call(({ viewer }) => viewer.open(files), signal);
    const ask: OpenChip["ask"] = (question) =>
      thread
        .call(({ viewer }) => question(viewer))
        .catch((error) => {
          if (!(error instanceof Cancelled)) throw error;
          return undefined;
        });
    return { files, info, ask, close };
  } catch (error) {
    close();
    throw error;
  }
}
