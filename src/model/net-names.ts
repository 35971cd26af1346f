// Finds nets by the names that users and other tools give them. Escapes do not count, on either side.
import { type Design, nameAt } from "./design.js";

/** To look through the bytes for so many names is quicker than to decode them all. */
const MOST_SCANS = 32;

const plain = (name: string): string => name.replaceAll("\\", "");

/** `*` stands for any characters, and `anyOne` for one. */
export function matches(pattern: string, name: string, anyOne = "?"): boolean {
  let [at, seen, star, resume] = [0, 0, -1, 0];
  while (seen < name.length) {
    if (pattern[at] === "*") [star, resume] = [at++, seen];
    else if (pattern[at] === anyOne || pattern[at] === name[seen]) [at, seen] = [at + 1, seen + 1];
    else if (star >= 0) [at, seen] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}

/** The first `count` nets by name: those of NETS, unless more are asked for. */
export class NetNames {
  private decoded?: { names: string[]; byName: Map<string, number> };
  private scans = 0;

  constructor(
    private readonly design: Pick<Design, "nets">,
    private readonly count = design.nets.listed,
  ) {}

  find(name: string): number | undefined {
    const spelt = !this.decoded && this.scans++ < MOST_SCANS ? this.scan(name) : undefined;
    return spelt ?? this.all.byName.get(name) ?? this.all.byName.get(plain(name));
  }

  /** The nets that a name, or a pattern with `*` and `?`, stands for. */
  matching(pattern: string): number[] {
    if (!/[*?]/.test(pattern)) return [this.find(pattern) ?? []].flat();
    const wanted = plain(pattern);
    return this.all.names.flatMap((name, net) => (matches(wanted, name) ? [net] : []));
  }

  /** The net that is spelt just so. */
  private scan(name: string): number | undefined {
    const { bytes, start, end } = this.design.nets.names;
    const wanted = new TextEncoder().encode(name);
    for (let net = 0; net < this.count && wanted.length > 0; net++) {
      let at = end[net] - start[net] === wanted.length ? wanted.length : -1;
      while (at > 0 && bytes[start[net] + at - 1] === wanted[at - 1]) at--;
      if (at === 0) return net;
    }
  }

  private get all(): NonNullable<NetNames["decoded"]> {
    if (this.decoded) return this.decoded;
    const [names, byName] = [[] as string[], new Map<string, number>()];
    for (let net = 0; net < this.count; net++) {
      const name = nameAt(this.design.nets.names, net);
      names.push(plain(name));
      // `a\[0\]` and `a[0]` may both be there, and then each spelling finds its own.
      byName.set(name, net);
      if (!byName.has(names[net])) byName.set(names[net], net);
    }
    this.decoded = { names, byName };
    return this.decoded;
  }
}
