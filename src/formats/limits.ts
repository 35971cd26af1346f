/** The largest input that Overcell reads. Anything larger is refused before memory is spent on it. */
export const LIMITS = {
  /** Of one file, unzipped. Offsets into it are 32-bit integers. */
  fileBytes: 2_000_000_000,
  /** A gzip file may grow to `gzipFreeBytes`, or beyond that by this factor. Real LEF and DEF files grow about tenfold. */
  gzipRatio: 200,
  gzipFreeBytes: 64_000_000,
  /** Of the items in a section, and of any other count that a file states. */
  count: 20_000_000,
  /** Of the pins of all placed cells. */
  pins: 200_000_000,
  /** Of any coordinate or length, in database units. The sum of a few still fits in 32 bits. */
  coordinate: 2 ** 29,
  unitsPerMicron: 200_000,
  /** Across the die, on one layer. */
  tracks: 250_000,
  layers: 64,
  polygonPoints: 10_000,
  warnings: 100,
  /** Of the shapes that arrays, polygons and placed vias expand to, in all files together. */
  expandedShapes: 4_000_000,
} as const;

/** A number with thousands separators, for messages. */
export function withCommas(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}
