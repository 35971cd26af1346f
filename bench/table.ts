// Markdown tables, printed a row at a time.

export type Row = Record<string, string | number | boolean | null | undefined>;

function cell(value: Row[string]): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "number") return (value ?? "").replaceAll("|", "\\|");
  return value.toLocaleString(
    "en-US",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

/** Turns a key in camel case into words. */
const heading = (key: string): string =>
  key.includes(" ") ? key : key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
const printLine = (cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

/** Keeps every row by its table's title, for the JSON. */
export class Tables {
  readonly rows: Record<string, Row[]> = {};
  private header = "";

  add(title: string, row: Row): void {
    this.rows[title] ??= [];
    this.rows[title].push(row);
    const keys = Object.keys(row);
    if (this.header !== `${title} ${keys}`) {
      this.header = `${title} ${keys}`;
      console.log(`\n### ${title}\n`);
      printLine(keys.map(heading));
      printLine(keys.map((key) => (typeof row[key] === "number" ? "--:" : "---")));
    }
    printLine(Object.values(row).map(cell));
  }

  addAll(title: string, rows: Row[]): void {
    if (rows.length === 0) skip(title, "there is nothing to run it on");
    for (const row of rows) this.add(title, row);
  }
}

export function skip(what: string, why: string): void {
  console.error(`\nSkipped "${what}": ${why}.`);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
