import type { Node } from '../load/effective-config';
import type { Pass } from './pass';
import { keywordOf, moduleSettings, type Scope } from './scope';

/** From an extension to the line that gives it its value, or undefined where a line takes it away. */
const extensionsIn = (what: string): ((scope: Scope) => ReadonlyMap<string, Node | undefined> | undefined) =>
  moduleSettings<ReadonlyMap<string, Node | undefined>>(
    (layer) => {
      const extension = (word: string): string => word.replace(/^\./, '').toLowerCase();
      const added = layer
        .all(`add${what}`)
        .flatMap((line) => line.syntax.values.slice(1).map((word) => [extension(word), line] as const));
      const removed = layer
        .all(`remove${what}`)
        // Apache removes as it merges, and the main server's own lines are merged onto nothing.
        .filter((line) => line.parent !== undefined || layer.path !== undefined || layer.config.role !== 'whole')
        .flatMap((line) => line.syntax.values.map((word) => [extension(word), undefined] as const));
      return added.length + removed.length > 0 ? new Map([...added, ...removed]) : undefined;
    },
    (base, over) => new Map([...base, ...over]),
  );

const handlersIn = extensionsIn('handler');
const typesIn = extensionsIn('type');

/** Every extension of a name counts for the handler, so `a.php.txt` may be a script; the last one gives the type. */
export function findType(pass: Pass): undefined {
  if (pass.kind === 'folder' || pass.proxy) return;
  const path = pass.filename ?? '';
  const name = path.slice(path.lastIndexOf('/') + 1);
  if (!name.includes('.')) return;
  const extensions = name.replace(/^\.+/, '').toLowerCase().split('.').slice(1);
  const last = extensions.at(-1) ?? '';
  const typeLine = typesIn(pass.scope)?.get(last);
  const handlerLine = extensions.map((each) => handlersIn(pass.scope)?.get(each)).findLast(Boolean);
  pass.type = keywordOf(typeLine);
  if (handlerLine) pass.handler = keywordOf(handlerLine);
  else if (last === 'php' && pass.site.leansOnDefaults) pass.handler ??= 'application/x-httpd-php';
  pass.handlerLine = handlerLine ?? pass.handlerLine ?? typeLine;
}
