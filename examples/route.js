// Routes the bundled chip, checks the result, and writes it:  node examples/route.js [OUT.def]
import { readFile, writeFile } from "node:fs/promises";
import { check, route } from "overcell";

const def = await readFile(new URL("mac_sog.def.gz", import.meta.url));
const lef = await readFile(new URL("sog3.lef", import.meta.url));

const routed = await route({
  def,
  lef,
  signal: AbortSignal.timeout(60_000),
  onProgress: ({ stage, done }) => done === 1 && console.log(`done: ${stage}`),
});
const { nets, unrouted, wireMicrons, vias } = routed.report;
console.log(`${nets - unrouted.length} of ${nets} nets routed, with ${wireMicrons} µm of wire and ${vias} vias`);

const { clean, faults } = await check({ def: routed.def, lef });
console.log(clean ? "clean" : faults.map(({ message }) => message).join("\n"));
await writeFile(process.argv[2] ?? "routed.def", routed.def);
