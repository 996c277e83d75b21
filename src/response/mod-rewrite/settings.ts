import { cached } from '../../collections';
import type { Node } from '../../load/effective-config';
import { toBytes } from '../../patterns/bytes';
import { type Layer, moduleSettings } from '../scope';
import type { Site } from '../site';
import { RuleList } from './rule-list';
import { rewriteRulesOf } from './rules';

export interface RewriteSettings {
  readonly engine: Node | undefined;
  /** From `RewriteOptions`, in lower case. */
  readonly options: ReadonlySet<string> | undefined;
  readonly base: { readonly line: Node; readonly url: string } | undefined;
  /** That of the last layer with any of mod_rewrite's lines. Undefined is a server. */
  readonly folder: string | undefined;
  readonly rules: RuleList;
}

const KEYS = ['rewriteengine', 'rewriteoptions', 'rewritebase', 'rewritecond', 'rewriterule', 'rewritemap'];

const NO_RULES = new RuleList([]);

const readSettings = cached((layer: Layer): RewriteSettings => {
  const options = layer.all('rewriteoptions').flatMap(({ syntax }) => syntax.values);
  const line = layer.all('rewritebase').at(-1);
  return {
    engine: layer.all('rewriteengine').at(-1),
    options: options.length > 0 ? new Set(options.map((each) => each.toLowerCase())) : undefined,
    base: line && { line, url: toBytes(line.syntax.values[0] ?? '/') },
    folder: layer.path,
    rules: new RuleList(rewriteRulesOf(layer).rules),
  };
});

function inheritance(base: RewriteSettings, options: RewriteSettings['options']): 'after' | 'before' | undefined {
  const has = (own: string, handedDown: string): boolean =>
    options?.has(own) === true || (base.options?.has(handedDown) === true && !options?.has('ignoreinherit'));
  return has('inherit', 'inheritdown') ? 'after' : has('inheritbefore', 'inheritdownbefore') ? 'before' : undefined;
}

/** The later rules replace the earlier ones, unless `RewriteOptions` says otherwise. */
function merge(base: RewriteSettings, over: RewriteSettings): RewriteSettings {
  const options = over.options ?? base.options;
  const order = base.rules.items.length > 0 ? inheritance(base, options) : undefined;
  const [first, second] = order === 'before' ? [base, over] : [over, base];
  return {
    engine: over.engine ?? base.engine,
    options,
    base: over.base ?? (options?.has('mergebase') ? base.base : undefined),
    folder: over.folder,
    rules: order ? new RuleList([...first.rules.items, ...second.rules.items]) : over.rules,
  };
}

/** A server hands its engine and options down to its folders, but not its rules. */
export const folderRewritesIn = moduleSettings((layer): RewriteSettings | undefined => {
  if (!layer.mentions(KEYS)) return undefined;
  return layer.path === undefined ? { ...readSettings(layer), rules: NO_RULES } : readSettings(layer);
}, merge);

const mentionsRewrite = (lines: readonly Node[]): boolean =>
  lines.some(({ key, children }) => KEYS.includes(key) || mentionsRewrite(children));

/** A vhost that never mentions mod_rewrite gets no rules, whatever the main server hands down. */
export const serverRewritesOf = cached(({ layer, base }: Site): RewriteSettings => {
  const own = readSettings(layer);
  return base && mentionsRewrite(layer.lines) ? merge(readSettings(base.layer), own) : own;
});

/** The line that defines a map. A vhost has the main server's only when it inherits its rules. */
export function mapLineOf({ layer, base }: Site, name: string): Node | undefined {
  const find = (each: Layer): Node | undefined =>
    each.all('rewritemap').findLast(({ syntax }) => syntax.values[0] === name);
  const main = base && readSettings(base.layer);
  const order =
    main && mentionsRewrite(layer.lines) ? inheritance(main, readSettings(layer).options ?? main.options) : 'after';
  const inherited = base && order ? find(base.layer) : undefined;
  return order === 'before' ? (inherited ?? find(layer)) : (find(layer) ?? inherited);
}
