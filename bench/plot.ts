// Time against size, on logarithmic axes.

export interface Series {
  name: string;
  points: { nets: number; seconds: number }[];
  joined: boolean;
}

const [WIDTH, HEIGHT] = [720, 420];
const FRAME = { left: 70, right: WIDTH - 40, top: 20, bottom: HEIGHT - 50 };
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#666666"];

/** An axis over whole powers of ten, from the pixel `start` to the pixel `end`. */
function axis(values: number[], start: number, end: number) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  // A value that is barely past a power of ten is not worth another one.
  const high = Math.max(low + 1, Math.ceil(Math.log10(Math.max(...values)) - 0.02));
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i)),
    at: (value: number): number => Math.round(start + ((end - start) * (Math.log10(value) - low)) / (high - low)),
  };
}

export function plotGrowth(series: Series[]): string {
  const { left, right, top, bottom } = FRAME;
  const all = series.flatMap(({ points }) => points);
  const x = axis(
    all.map(({ nets }) => nets),
    left,
    right,
  );
  const y = axis(
    all.map(({ seconds }) => seconds),
    bottom,
    top,
  );
  const label = (value: number): string => value.toLocaleString("en-US");
  const drawn = series.flatMap(({ name, points, joined }, i) => {
    const colour = COLOURS[i % COLOURS.length];
    const places = points.map(({ nets, seconds }) => [x.at(nets), y.at(seconds)]);
    const legend = [left + 20, top + 20 * (i + 1)];
    return [
      ...(joined ? [`<polyline points="${places.join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`] : []),
      ...[...places, legend].map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="4" fill="${colour}"/>`),
      `<text x="${legend[0] + 12}" y="${legend[1] + 4}">${name}</text>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    "<title>Routing time against the number of nets</title>",
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...x.ticks.flatMap((tick) => [
      `<path d="M${x.at(tick)} ${top}V${bottom}" stroke="#ddd"/>`,
      `<text x="${x.at(tick)}" y="${bottom + 18}" text-anchor="middle">${label(tick)}</text>`,
    ]),
    ...y.ticks.flatMap((tick) => [
      `<path d="M${left} ${y.at(tick)}H${right}" stroke="#ddd"/>`,
      `<text x="${left - 8}" y="${y.at(tick) + 4}" text-anchor="end">${label(tick)}</text>`,
    ]),
    `<text x="${(left + right) / 2}" y="${HEIGHT - 10}" text-anchor="middle">nets</text>`,
    `<text transform="translate(20 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">seconds, whole process</text>`,
    ...drawn,
    "</svg>\n",
  ].join("\n");
}
