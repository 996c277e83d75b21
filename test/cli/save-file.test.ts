import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { saveFile } from '../../src/cli/save-file';
import { cli, tree } from '../support/helpers';

const OLD = 'Timeout 1 # one\n';
const NEW = '# one\nTimeout 1\n';
const read = (path) => fs.readFileSync(path, 'utf8');
const save = (folder, text) =>
  saveFile({ path: `${folder}/a.conf`, label: 'a.conf', content: Buffer.from(text), expected: Buffer.from(OLD) });

test('--fix keeps hard links and the ACL', () => {
  const cwd = tree({ 'a.conf': OLD });
  fs.linkSync(`${cwd}/a.conf`, `${cwd}/b.conf`);
  execFileSync('setfacl', ['-m', 'u:33:rw', 'a.conf'], { cwd });
  expect(cli(cwd, ['--fix', 'a.conf', 'b.conf']).status).toBe(0);
  expect([read(`${cwd}/b.conf`), fs.statSync(`${cwd}/a.conf`).nlink]).toEqual([NEW, 2]);
  expect(execFileSync('getfacl', ['-n', 'a.conf'], { cwd }).toString()).toContain('user:33:rw-');
  expect(fs.readdirSync(cwd)).toEqual(['a.conf', 'b.conf']);
});

test.each([`${NEW}Listen 80\n`, 'Timeout 1'])('at no step towards %j is the text lost or mixed', (text) => {
  const folder = tree({ 'a.conf': OLD });
  const states = [];
  const write = fs.writeSync;
  const spy = vi.spyOn(fs, 'writeSync').mockImplementation((...args) => {
    const written = write(...args);
    states.push([read(`${folder}/a.conf`).trimEnd(), read(`${folder}/.a.conf.before-vhost-lint`)]);
    return written;
  });
  onTestFinished(() => spy.mockRestore());
  save(folder, text);
  expect([...new Set(states.map(([file]) => file))]).toEqual([OLD.trimEnd(), text.trimEnd()]);
  expect(states.filter(([, copy]) => copy !== OLD)).toEqual([]);
  expect(read(`${folder}/a.conf`)).toBe(text);
});

test.each([1, 2, 3])('a disk that fills during write %i leaves the file as it was', (failing) => {
  const folder = tree({ 'a.conf': OLD });
  const write = fs.writeSync;
  let calls = 0;
  const spy = vi.spyOn(fs, 'writeSync').mockImplementation((descriptor, bytes, from, length, position) => {
    if (++calls !== failing) return write(descriptor, bytes, from, length, position);
    write(descriptor, bytes, from, 3, position);
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  });
  onTestFinished(() => spy.mockRestore());
  expect(() => save(folder, `${NEW}Listen 80\n`)).toThrow('cannot write a.conf (ENOSPC); it is unchanged');
  expect([read(`${folder}/a.conf`), fs.readdirSync(folder)]).toEqual([OLD, ['a.conf']]);
});

test.each([
  [{ 'a.conf': 'Listen 80\n' }, 'it changed while it was being checked'],
  [{ 'a.conf': OLD, '.a.conf.before-vhost-lint': 'Listen 80\n' }, 'an interrupted run left its earlier text'],
])('nothing of %j is overwritten', (files, message) => {
  const folder = tree(files);
  expect(() => save(folder, NEW)).toThrow(message);
  for (const [name, text] of Object.entries(files)) expect(read(`${folder}/${name}`)).toBe(text);
});
