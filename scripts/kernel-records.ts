// How a record, which is a kernel's class of numbers and arrays, lies in WebAssembly.

/** A record's declaration, with the mark that its comment may end in. */
const RECORD = /(@single\s+\*\/\n)?^export class (\w+) \{\n(.*?)\n\}/gms;

interface Field {
  field: string;
  type: string;
  /** Whether kernels may store in it. */
  isVariable: boolean;
}

/** In the order that both sides lay them out: that of the alphabet. */
function fieldsIn(body: string): Field[] {
  return [...body.matchAll(/^ +(readonly )?(\w+)!: (\w+);/gm)]
    .map(([, readonly, field, type]) => ({ field, type, isVariable: type === "i32" && !readonly }))
    .sort((a, b) => (a.field < b.field ? -1 : 1));
}

const getter = (field: string, type: string, value: string): string =>
  `@inline get ${field}(): ${type} { return changetype<${type}>(${value}); }`;

/** A table is just the address of its first row, so its columns cost no load. */
function tableMembers(fields: Field[]): string[] {
  const columns = fields.filter(({ field }) => field !== "stride");
  return [
    ...columns.map(({ field }, i) => getter(field, "Ints", `changetype<usize>(this) + ${4 * i}`)),
    getter("stride", "i32", `${columns.length}`),
  ];
}

export class Records {
  /** By its field names: the first import of a single record, or -1 for any other. */
  readonly layouts: Record<string, number> = {};
  private readonly firstImportOf = new Map<string, number>();
  private readonly imported: Field[] = [];

  constructor(sources: string[]) {
    const all = sources.flatMap((source) => [...source.matchAll(RECORD)]);
    for (const [, isSingle, name, body] of all) {
      const fields = fieldsIn(body);
      const layout = fields.map(({ field }) => field).join();
      const hasNamesake = all.filter((each) => each[2] === name).length > 1;
      if (isSingle ? layout in this.layouts || hasNamesake : this.layouts[layout] >= 0)
        throw new Error(`${name}: a single record must share neither its name nor its fields`);
      this.layouts[layout] = isSingle ? this.imported.length : -1;
      if (!isSingle) continue;
      this.firstImportOf.set(name, this.imported.length);
      this.imported.push(...fields);
    }
  }

  get importCount(): number {
    return this.imported.length;
  }

  /** The source of a file that imports the fields of the single records. */
  declareImports(): string {
    const declare = ({ isVariable }: Field, i: number): string =>
      `@global @external("singles", "${i}") declare const given${i}: i32;` +
      (isVariable ? `@global let variable${i} = given${i};` : "");
    return this.imported.map(declare).join("\n");
  }

  /** Gives a source's records their members in AssemblyScript. Its lines keep their numbers. */
  rewrite(source: string): string {
    return source.replace(RECORD, (whole, isSingle: string | undefined, name: string, body: string) => {
      const fields = fieldsIn(body);
      if (fields.length === 0) return whole;
      const members = isSingle
        ? this.singleMembers(name, fields)
        : fields.some(({ field }) => field === "stride")
          ? tableMembers(fields)
          : fields.map(({ field, type }) => `${field}: ${type} = changetype<${type}>(0);`);
      const lines = "\n".repeat(whole.split("\n").length - 1);
      return `${isSingle ? "*/" : ""} @unmanaged @final export class ${name} { ${members.join(" ")} }${lines}`;
    });
  }

  /** A single record needs no address. Its fields are globals, and most are constant, so a loop need not load them again. */
  private singleMembers(name: string, fields: Field[]): string[] {
    return fields.map(({ field, type, isVariable }, place) => {
      const i = Number(this.firstImportOf.get(name)) + place;
      if (!isVariable) return getter(field, type, this.firstImportOf.has(type) ? "0" : `given${i}`);
      return `${getter(field, type, `variable${i}`)} @inline set ${field}(value: i32) { variable${i} = value; }`;
    });
  }
}
