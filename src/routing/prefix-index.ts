/** Whether a URL path is under a prefix, by whole segments. One that ends in `/` is a plain prefix. */
export const isUnder = (path: string, prefix: string): boolean =>
  path.startsWith(prefix) && (path.length === prefix.length || path[prefix.length] === '/' || prefix.endsWith('/'));

/** Finds the first prefix that a path is under, as `ServerPath` and `Redirect` do, without trying them all. */
export class PrefixIndex<T> {
  private readonly firsts = new Map<string, { item: T; rank: number }>();

  /** In the order they are tried. */
  add(prefix: string, item: T): void {
    if (!this.firsts.has(prefix)) this.firsts.set(prefix, { item, rank: this.firsts.size });
  }

  get prefixes(): string[] {
    return [...this.firsts.keys()];
  }

  first(path: string): T | undefined {
    if (this.firsts.size === 0) return undefined;
    let best = this.firsts.get(path);
    for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
      for (const end of [slash, slash + 1]) {
        const found = this.firsts.get(path.slice(0, end));
        if (found && (!best || found.rank < best.rank)) best = found;
      }
    }
    return best?.item;
  }
}
