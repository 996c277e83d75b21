import type { Config, Node } from '../../load/effective-config';
import { textOf, titleOf } from '../../load/node-queries';
import type { Report } from '../engine/rule';

const SECTIONS = ['<requireall', '<requireany', '<requirenone'];

const isLimit = (node: Node): boolean => node.key === '<limit' || node.key === '<limitexcept';

const isNegative = ({ key, syntax }: Node): boolean =>
  key === '<requirenone' || (key === 'require' && syntax.values[0]?.toLowerCase() === 'not');

function enclosing({ parent }: Node): Node | undefined {
  return parent && isLimit(parent) ? enclosing(parent) : parent;
}

const mayRequire = (section: Node, config: Config): boolean =>
  config.incomplete.has(section) || section.children.some(({ key, facts }) => !facts || /^<|^require$/.test(key));

/** Whether anything in it could let someone in. */
function mayGrant(node: Node, config: Config): boolean {
  if (node.unresolved || config.incomplete.has(node)) return true;
  if (node.key === '<requireall' || isLimit(node)) return node.children.some((child) => mayGrant(child, config));
  return node.key === '<requireany' || (node.key === 'require' && !isNegative(node));
}

function faultOf(line: Node, config: Config): string | undefined {
  const title = line.key === 'require' ? '"Require not"' : titleOf(line);
  if (line.key !== 'require' && !mayRequire(line, config))
    return `${title} holds no Require line, which Apache refuses; add one, or remove the section`;
  const section = enclosing(line);
  // A fragment may be included in a <RequireAll>.
  if (section ? section.key === '<requireall' : config.role === 'fragment') return undefined;
  if (isNegative(line))
    return `${title} can only narrow what another line grants; put it in <RequireAll>, beside one such as "Require all granted"`;
  // Apache looks for this at start-up alone.
  if (line.key !== '<requireall' || config.role === 'htaccess' || mayGrant(line, config)) return undefined;
  return `${title} has only lines that refuse, so Apache will not start; add one such as "Require all granted"`;
}

const NEGATION = /\bnot\b/i;

/** `Require` lines and sections that are put together in a way that 2.4 refuses. */
export function* illogicalRequirements(config: Config): Generator<Report> {
  if (config.version.series !== '2.4') return;
  const negations = config.all('require').filter((line) => NEGATION.test(textOf(line)) && isNegative(line));
  for (const line of [...negations, ...config.allOf(SECTIONS)]) {
    const message = faultOf(line, config);
    if (message) yield { at: line, message };
  }
}
