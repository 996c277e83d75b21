import { createTwoFilesPatch } from 'diff';
import type { Fixed } from '../../lint/fix';

/** Git's way of writing a name that has odd characters in it. */
function nameIn(side: 'a' | 'b', path: string): string {
  const name = Buffer.from(`${side}/${path}`).toString('latin1');
  const escaped = name.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === name ? name : `"${escaped}"`;
}

/** A patch that `git apply` and `patch -p1` take. It is bytes, as the files may be in any encoding. */
export function patchOf({ files, run }: Fixed): Buffer {
  const patches = files.map(({ path, before, after }) => {
    const name = run.workspace.showRealPath(path);
    const patch = createTwoFilesPatch(
      'a',
      'b',
      before.toString('latin1'),
      after.toString('latin1'),
      undefined,
      undefined,
      { context: 3 },
    );
    const tab = name.includes(' ') ? '\t' : '';
    return `--- ${nameIn('a', name)}${tab}\n+++ ${nameIn('b', name)}${tab}\n${patch.slice(patch.indexOf('@@'))}`;
  });
  return Buffer.from(patches.join(''), 'latin1');
}
