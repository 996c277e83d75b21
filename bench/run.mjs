// `npm run bench [-- part... --against FOLDER]`. docs/performance.md has the figures and says what each part measures.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { EDITS, HOSTILE_EDITS } from './edits.mjs';
import { HARD_TO_CHECK, PAST_A_LIMIT } from './hostile-inputs.mjs';
import { hosting, rewriting, SHAPES, site, unlikeHosting } from './inputs.mjs';
import { foreignFiles, LISTS, WORDPRESS } from './lists.mjs';
import { BIN, editLatency, measure, median, peakMegabytes, writeTree } from './measure.mjs';
import { routeLog } from './route-log.mjs';

const APACHE = process.env.APACHE ?? '/usr/sbin/apache2';
const { values, positionals: asked } = parseArgs({ options: { against: { type: 'string' } }, allowPositionals: true });
const work = mkdtempSync(join(tmpdir(), 'vhost-lint-bench-'));
let folders = 0;

const write = (files) => writeTree(join(work, String(folders++)), files);
const ours = (status, ...args) => [status, process.execPath, BIN, ...args];
const row = (label, text) => console.log(`${label.padEnd(60)}${text}`);
const ms = (times) => `${Math.round(median([times].flat()))} ms`;

/** Of the ratios within each turn, as the machine's speed changes between turns. */
function ratio(label, times, bases) {
  const ratios = times.map((time, turn) => time / bases[turn]);
  row(label, `${median(ratios).toFixed(2)}  (${ms(times)} / ${ms(bases)})`);
}

const BARE_NODE = [0, process.execPath, '-e', '0'];

/** The arguments that lint these files, with what they serve. */
function argumentsFor(files) {
  const folder = dirname(write(files));
  const entry = join(folder, 'httpd.conf' in files ? 'httpd.conf' : '.htaccess');
  return existsSync(join(folder, 'srv')) ? [entry, '--path-map', `/srv=${folder}/srv`] : [entry];
}

const PARTS = {
  against() {
    if (!values.against) return row('against another build', 'not measured: name its folder with --against');
    const theirs = join(values.against, 'bin/vhost-lint.js');
    for (const [name, runs, files] of [
      ['10 sites', 101, hosting(10)],
      ['5,000 sites', 15, hosting(5_000)],
      ['5,000 unlike sites', 15, unlikeHosting(5_000)],
    ]) {
      const entry = write(files);
      ratio(`${name} / the other build`, ...measure(runs, ours(0, entry), [0, process.execPath, theirs, entry]));
    }
  },

  ratios() {
    const [small, large, huge] = [10, 5_000, 50_000].map((count) => write(hosting(count)));
    ratio('10 sites / node -e 0', ...measure(21, ours(0, small), BARE_NODE));
    ratio(
      'a WordPress .htaccess / node -e 0',
      ...measure(21, ours(0, ...argumentsFor({ '.htaccess': WORDPRESS })), BARE_NODE),
    );
    const [unlike, hugeUnlike] = [5_000, 50_000].map((count) => write(unlikeHosting(count)));
    for (const [sites, entry, tenfold] of [
      ['sites', large, huge],
      ['unlike sites', unlike, hugeUnlike],
    ]) {
      const label = `5,000 ${sites} / apache2 -t`;
      if (existsSync(APACHE))
        ratio(label, ...measure(11, ours(0, entry), [0, APACHE, '-t', '-d', dirname(entry), '-f', 'httpd.conf']));
      else row(label, 'not measured: install apache2-bin, or set APACHE');
      ratio(`50,000 / 5,000 ${sites}`, ...measure(3, ours(0, tenfold), ours(0, entry)));
      row(`peak memory at 50,000 ${sites}`, `${Math.round(peakMegabytes(tenfold))} MB`);
    }
  },

  shapes() {
    for (const [name, make] of Object.entries(SHAPES)) {
      ratio(
        `${name}, 50,000 / 5,000`,
        ...measure(3, ...[50_000, 5_000].map((count) => ours(name.includes('same name') ? 1 : 0, write(make(count))))),
      );
    }
  },

  rewriting() {
    const [heavy, plain] = [rewriting(5_000), unlikeHosting(5_000)].map(write);
    ratio('5,000 rewrite-heavy sites / plain unlike ones', ...measure(3, ours(0, heavy), ours(0, plain)));
  },

  lists() {
    for (const [name, make] of Object.entries(LISTS))
      ratio(
        `${name}, 10,000 / 1,000`,
        ...measure(3, ...[10_000, 1_000].map((count) => ours(1, ...argumentsFor(make(count))))),
      );
  },

  folder() {
    row("a folder of 100,000 other programs' files", ms(...measure(3, ours(0, dirname(write(foreignFiles(100_000)))))));
  },

  responses() {
    for (const [name, make] of Object.entries({ ...EDITS, ...HOSTILE_EDITS })) {
      const [before, after, status] = make();
      const [old, entry] = [write(before), write({ ...before, ...after })];
      const command = ours(status, 'diff', '--responses', old, entry);
      if (name in EDITS) ratio(`${name} / lint`, ...measure(3, command, ours(0, '--fail-on', 'never', entry)));
      else row(name, ms(...measure(1, command)));
    }
  },

  diff() {
    const entry = write(hosting(5_000));
    const old = write(hosting(5_000));
    for (const command of ['init', 'add .', '-c user.name=bench -c user.email=bench@example.invalid commit -m sites']) {
      execFileSync('git', command.split(' '), { cwd: dirname(entry), stdio: 'ignore' });
    }
    writeTree(dirname(entry), { 'sites/site5001.conf': site(5_001) });
    const [lint, trees, base] = measure(
      5,
      ours(0, entry),
      ours(1, 'diff', old, entry),
      ours(1, 'diff', '--base', 'HEAD', entry),
    );
    ratio('diff of two trees / lint, 5,000 sites', trees, lint);
    ratio('diff --base / lint, 5,000 sites', base, lint);
  },

  async editor() {
    const renamed = (text, n) => text.replace(/ServerName .*/, `ServerName site${n}.example.com`);
    for (const [sites, make] of Object.entries({ sites: hosting, 'unlike sites': unlikeHosting })) {
      const last = join(dirname(write(make(5_000))), 'sites/site4999.conf');
      row(`language server, an edit in 5,000 ${sites}`, ms(await editLatency(last, 21, renamed)));
    }
    const [htaccess] = argumentsFor({ '.htaccess': WORDPRESS });
    const withRule = (text, n) => text.replace('RewriteBase /\n', `$&RewriteRule ^/old${n}$ /new [R,L]\n`);
    row('language server, an edit in an .htaccess', ms(await editLatency(htaccess, 21, withRule)));
  },

  async log() {
    const { lines, ours, theirs, megabytes } = await routeLog(join(work, 'log'), APACHE);
    const label = `route on a log of ${lines.toLocaleString('en')} lines / Apache`;
    if (theirs) ratio(label, [ours], [theirs]);
    else row(label, `${ms(ours)}; for Apache's time, install apache2-bin, or set APACHE`);
    row('peak memory for that log', `${Math.round(megabytes)} MB`);
  },

  hostile() {
    for (const [name, , make] of HARD_TO_CHECK) {
      const args = ['--fail-on', 'never', ...argumentsFor(make())];
      const [times] = measure(3, ours(0, ...args));
      row(name, `${ms(times)}, at most ${ms(Math.max(...times))}, ${Math.round(peakMegabytes(...args))} MB`);
    }
  },

  refusals() {
    for (const [name, , make] of PAST_A_LIMIT) {
      row(
        `refusing ${name}`,
        ms(...measure(1, [2, process.execPath, '--max-old-space-size=1024', BIN, write(make())])),
      );
    }
  },
};

try {
  if (asked.some((name) => !Object.hasOwn(PARTS, name)))
    throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);
  console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[name]();
} finally {
  rmSync(work, { recursive: true, force: true });
}
