import { percent } from '../escaping';
import type { Groups } from '../matching';
import type { Pass } from '../pass';
import { envOf, headerOf, isRequestVariable, variableOf } from '../variables';
import { lookUpMap } from './maps';
import type { RewriteRule } from './rules';
import type { Piece, Template } from './template';

const BEYOND_THE_FILES =
  /^(?:TIME\w*|LA-[UF]:.*|REMOTE_(?:PORT|IDENT)|SCRIPT_(?:USER|GROUP)|SERVER_SOFTWARE|API_VERSION)$/;

function variable(pass: Pass, written: string): string | undefined {
  const name = written.toUpperCase();
  if (isRequestVariable(name)) return variableOf(pass, name);
  if (name.startsWith('HTTP:')) return headerOf(pass, name.slice(5));
  if (name.startsWith('ENV:')) return envOf(pass, name.slice(4));
  if (name.startsWith('SSL:')) return pass.exchange.setup.isTls ? undefined : '';
  // A name that mod_rewrite does not know is empty.
  return BEYOND_THE_FILES.test(name) ? undefined : '';
}

/** The `B` flag and its kin. */
function escapeGroup(text: string, { flags }: RewriteRule): string {
  const only = flags.get('b');
  const isChosen = (byte: string): boolean =>
    (flags.has('bctls') ? byte <= ' ' || byte === '\x7f' : !only) || only?.includes(byte) === true;
  return text.replace(/\W/g, (byte) => {
    if (!isChosen(byte) || flags.get('bne')?.includes(byte)) return byte;
    return byte === ' ' && !flags.has('bnp') ? '+' : percent(byte);
  });
}

/** Fills in the templates of one rule, with the captures of its pattern and of its last matching condition. */
export class Expansion {
  /** Undefined when that condition's outcome was only assumed. */
  conditionGroups: Groups | undefined = [];
  /** What the last unknown value was. */
  unknown = '';
  /** The `?` that would start the query came from the request, and not from the rule. */
  hasUnsafeMark = false;

  constructor(
    readonly pass: Pass,
    readonly ruleGroups: Groups,
  ) {}

  /** Undefined where a value is not known. Back-references are escaped as `rule` says. */
  of(template: Template, rule?: RewriteRule): string | undefined {
    let text = '';
    let isUnsafe: boolean | undefined;
    for (const piece of template) {
      const value = this.valueOf(piece, rule);
      if (value === undefined) return undefined;
      if (value.includes('?') && (isUnsafe === undefined || rule?.flags.has('qsl'))) isUnsafe = piece.kind !== 'text';
      text += value;
    }
    this.hasUnsafeMark = isUnsafe === true;
    return text;
  }

  private valueOf(piece: Piece, rule: RewriteRule | undefined): string | undefined {
    if (piece.kind === 'text') return piece.text;
    if (piece.kind === 'variable') return variable(this.pass, piece.name) ?? this.lacks(`%{${piece.name}}`);
    if (piece.kind === 'map') {
      const key = this.of(piece.key, rule);
      if (key === undefined) return undefined;
      const value = lookUpMap(this.pass, piece.name, key);
      return value === null
        ? this.of(piece.fallback, rule)
        : (value ?? this.lacks(`"${key}" in the map ${piece.name}`));
    }
    const groups = piece.kind === '$' ? this.ruleGroups : this.conditionGroups;
    if (!groups) return this.lacks(`%${piece.group}`);
    const text = groups[piece.group] ?? '';
    return rule && (rule.flags.has('b') || rule.flags.has('bctls')) ? escapeGroup(text, rule) : text;
  }

  private lacks(what: string): undefined {
    this.unknown = what;
    return undefined;
  }
}
