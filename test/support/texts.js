// Small LEF and DEF texts. LEF lengths are in microns, and DEF lengths in thousandths of one.

/** A cell of 4 by 10 microns with two bars on M1, and supply rails. */
export const INVERTER = `MACRO INV
  CLASS CORE ;
  SIZE 4 BY 10 ;
  PIN A PORT LAYER M1 ; RECT 0.3 3.3 0.7 6.7 ; END END A
  PIN Y PORT LAYER M1 ; RECT 2.3 3.3 2.7 6.7 ; END END Y
  PIN gnd USE GROUND ; PORT LAYER M1 ; RECT 0 -0.5 4 0.5 ; END END gnd
  PIN vdd USE POWER ; PORT LAYER M1 ; RECT 0 9.5 4 10.5 ; END END vdd
END INV`;

/**
 * Metals M1, M2, ... of pitch 1, width 0.4 and spacing 0.4, with M1 horizontal; cuts V1, ...; vias VIA12, ...; and INV.
 * `rules` adds statements to layers by name, and `more` adds blocks.
 */
export function lefText({ metals = 3, units = 1000, rules = {}, vias = true, more = "" } = {}) {
  const lines = ["VERSION 5.8 ;", `UNITS DATABASE MICRONS ${units} ; END UNITS`];
  const layer = (name, body) => lines.push(`LAYER ${name} ${body} ${rules[name] ?? ""} END ${name}`);
  for (let metal = 1; metal <= metals; metal++) {
    const direction = metal % 2 ? "HORIZONTAL" : "VERTICAL";
    layer(`M${metal}`, `TYPE ROUTING ; DIRECTION ${direction} ; PITCH 1 ; WIDTH 0.4 ; SPACING 0.4 ;`);
    if (metal < metals) layer(`V${metal}`, "TYPE CUT ; SPACING 0.4 ;");
  }
  for (let below = 1; vias && below < metals; below++) {
    const square = (name, half) => `LAYER ${name} ; RECT -${half} -${half} ${half} ${half} ;`;
    const shapes = [square(`M${below}`, 0.2), square(`V${below}`, 0.1), square(`M${below + 1}`, 0.2)];
    lines.push(`VIA VIA${below}${below + 1} DEFAULT ${shapes.join(" ")} END VIA${below}${below + 1}`);
  }
  return [...lines, "SITE core SIZE 1 BY 10 ; END core", INVERTER, more, "END LIBRARY", ""].join("\n");
}

/** Each section is a list of items without their dash and semicolon, and `more` adds statements. By default, two INVs and a net. */
export function defText({
  version = 5.8,
  units = 1000,
  die = "( 0 0 ) ( 40000 30000 )",
  more = "",
  vias = [],
  components = ["u1 INV + PLACED ( 4000 10000 ) N", "u2 INV + PLACED ( 20000 10000 ) N"],
  pins = [],
  blockages = [],
  specialNets = [],
  nets = ["a ( u1 Y ) ( u2 A )"],
} = {}) {
  const sections = Object.entries({ vias, components, pins, blockages, specialNets, nets })
    .filter(([, items]) => items.length > 0)
    .flatMap(([name, items]) => {
      const keyword = name.toUpperCase();
      return [`${keyword} ${items.length} ;`, ...items.map((item) => `- ${item} ;`), `END ${keyword}`];
    });
  const head = [`VERSION ${version} ;`, "DESIGN small ;", `UNITS DISTANCE MICRONS ${units} ;`, `DIEAREA ${die} ;`];
  return [...head, more, ...sections, "END DESIGN", ""].join("\n");
}
