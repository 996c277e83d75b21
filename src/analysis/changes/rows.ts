import { splitRewriteArguments } from '../../apache/redirect-syntax';
import { FileError, readFile } from '../../files/file-system';
import type { Config, Node } from '../../load/effective-config';
import { rawArguments, textOf } from '../../load/node-queries';

/** The lines of one server or one `.htaccess` file. */
export interface Written {
  readonly config: Config;
  readonly lines: readonly Node[];
}

/** What moves as one: a line, or a rule with its conditions. */
export interface Row {
  readonly lines: readonly Node[];
  /** With the sections around it. */
  readonly text: string;
}

/** They are common, and the model reads none of them for a response. Any other line may count. */
const BESIDE_THE_POINT =
  /^(?:\w*log|\w*logformat|loglevel|\w*timeout|\w*keepalive\w*|expires\w+|add(?:charset|language|icon\w*|description|encoding|defaultcharset|outputfilter\w*)|listen|namevirtualhost|pidfile|user|group|server(?:tokens|signature)|(?:un)?define|use|undefmacro|<macro|<virtualhost|<if(?:module|define|version|file|section|directive))$/;

export const mayBear = ({ key }: Pick<Node, 'key'>): boolean => !BESIDE_THE_POINT.test(key);

/** What an `Include` stands for is there in its place, unless it could not be read. */
function counts(line: Node, config: Config): boolean {
  if (!line.key.startsWith('include')) return mayBear(line);
  return config.incomplete.has(line.parent) && !config.targets.get(line)?.length;
}

/** As Apache splits the line. */
export function wordsOf(line: Node): string {
  const { key, syntax } = line;
  if (key === 'rewriterule' || key === 'rewritecond')
    return [key, ...splitRewriteArguments(rawArguments(line))].join('\0');
  const isExpression = key === '<if' || key === '<elseif' || syntax.values.includes('expr');
  return isExpression ? `${key}\0${rawArguments(line)}` : [key, ...syntax.values].join('\0');
}

/** The lines of a `RewriteMap` that is a text file, if it is here. */
export function mapTextOf({ syntax }: Node, config: Config): string {
  const written = /^(?:txt|rnd):(.*)/is.exec(syntax.values[1] ?? '')?.[1];
  const path = written && config.servedPath(config.serverPath(written));
  try {
    return path ? readFile(config.store.files, path).toString('latin1') : '';
  } catch (error) {
    if (error instanceof FileError) return '';
    throw error;
  }
}

export function rowsOf({ config, lines: top }: Written): Row[] {
  const rows: Row[] = [];
  const add = (lines: readonly Node[], around: string): void => {
    let [conditions, tested]: [Node[], string] = [[], ''];
    for (const line of lines) {
      if (!counts(line, config)) continue;
      const text = `${around}\n${wordsOf(line)}${line.key === 'rewritemap' ? mapTextOf(line, config) : ''}`;
      if (line.key === 'rewritecond') {
        conditions.push(line);
        tested += text;
      } else if (line.key === 'rewriterule') {
        rows.push({ lines: [...conditions, line], text: text + tested });
        [conditions, tested] = [[], ''];
      } else {
        rows.push({ lines: [line], text });
        if (line.children.length > 0) add(line.children, text);
      }
    }
  };
  add(top, '');
  return rows;
}

/** A quick look, which settles it for nearly every site of a large server. False says nothing. */
export function areSameLines(before: Written, after: Written): boolean {
  const areSame = (olds: readonly Node[], news: readonly Node[]): boolean =>
    olds.length === news.length &&
    olds.every((old, index) => {
      const now = news[index] as Node;
      if (old.key === '<virtualhost') return now.key === old.key;
      return old.key !== 'rewritemap' && textOf(old) === textOf(now) && areSame(old.children, now.children);
    });
  return areSame(before.lines, after.lines);
}
