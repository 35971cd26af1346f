import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { ROOT } from "../support/shared.js";

const manual = readFileSync(join(ROOT, "docs", "api.md"), "utf8");
const undocumented = (names) => names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual));

test("docs/api.md names every export", () => {
  expect(undocumented(Object.keys(library))).toEqual([]);
});

test("docs/api.md names every field of the report", async () => {
  const { report } = await library.route(library.generate({ nets: 20 }));
  expect(undocumented(Object.keys(report))).toEqual([]);
});
