import Flatbush from "flatbush";
import type { Box } from "../../model/geometry.js";

export type BoxVisitor = (x0: number, y0: number, x1: number, y1: number, owner: number) => void;

/** A packed R-tree of rectangles, each with the number of what it belongs to. */
export class BoxIndex {
  private readonly tree?: Flatbush;
  private readonly owners: Int32Array;

  /** `list` is called twice: to count the rectangles, and to store them. */
  constructor(list: (add: BoxVisitor) => void) {
    let count = 0;
    list(() => count++);
    const owners = new Int32Array(count);
    this.owners = owners;
    if (count === 0) return;
    const tree = new Flatbush(count, 32, Int32Array);
    list((x0, y0, x1, y1, owner) => {
      owners[tree.add(x0, y0, x1, y1)] = owner;
    });
    tree.finish();
    this.tree = tree;
  }

  get size(): number {
    return this.owners.length;
  }

  /** Visits the rectangles that touch `window`. */
  visit(window: Box, visit: BoxVisitor): void {
    const { owners } = this;
    this.tree?.search(window.x0, window.y0, window.x1, window.y1, (index, x0, y0, x1, y1) => {
      visit(x0, y0, x1, y1, owners[index]);
      return false;
    });
  }

  ownersIn(window: Box): number[] {
    const found = this.tree?.search(window.x0, window.y0, window.x1, window.y1) ?? [];
    for (let i = 0; i < found.length; i++) found[i] = this.owners[found[i]];
    return found;
  }
}
