import binaryen from "assemblyscript/binaryen";
import { expect, test } from "vitest";
import { binary } from "../../src/kernels/binary.generated.js";

// No result shows whether they are there.
test("the compiler keeps the kernels' prefetches", () => {
  const module = binaryen.readBinary(Buffer.from(binary, "base64"));
  expect(module.emitText()).toMatch(/\(drop\s+\(i32\.atomic\.load8_u/);
});
