import { resolve } from 'node:path';
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { VhostLintError } from '../errors';
import { disk } from '../files/disk';
import type { ReadOptions } from '../project/options';
import { printableLine } from '../report/printable';
import { nearest, quote } from '../text';
import { EXIT, type ExitStatus } from './exit-status';
import { LEVELS, LINT_FORMATS, lintCommand } from './lint-command';
import { readOptionsOf, withOutputFlags, withReadingFlags } from './reading-flags';
import { withRouteFlags } from './route-flags';
import { STDERR, STDOUT, write } from './terminal';

/** The language server is a bundle of its own, which the launcher loads only when it is asked for. */
type StartServer = (options: ReadOptions) => void;

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  vhost-lint ${line}\n`).join('')}`;

/** Reading options may stand before the command's name too. */
function flagsOf<T>(command: Command): T {
  const { format, ...shared } = command.parent?.opts() ?? {};
  const flags = { format, ...shared, ...command.opts() };
  const choices = command.options.find((option) => option.long === '--format')?.argChoices;
  if (flags.format !== undefined && !choices?.includes(flags.format))
    throw new VhostLintError(`${command.name()} has no format "${flags.format}"`);
  return flags as T;
}

function addCommands(program: Command, finish: (status: ExitStatus) => void, startServer: StartServer): void {
  const route = program
    .command('route')
    .description('say what Apache does with a URL, and which lines decide it')
    .argument('<file>')
    .argument('[url...]')
    .addHelpText(
      'after',
      examples(
        'route httpd.conf https://shop.example.com/cart',
        'route public/.htaccess https://example.com/old --follow',
        'route httpd.conf --requests access.log --host example.com',
      ),
    )
    .action(async (file: string, urls: string[]) =>
      finish(await (await import('./route-command')).routeCommand(file, urls, flagsOf(route))),
    );
  withReadingFlags(withOutputFlags(withRouteFlags(route), ['text', 'json']));

  const map = program
    .command('map')
    .description("show the routing table and each vhost's settings")
    .argument('<file>')
    .addHelpText('after', examples('map httpd.conf', 'map httpd.conf --format mermaid'))
    .action(async (file: string) => finish(await (await import('./map-command')).mapCommand(file, flagsOf(map))));
  withReadingFlags(withOutputFlags(map, ['text', 'json', 'mermaid']));

  const diff = program
    .command('diff')
    .description('list the requests that a change moves')
    .argument('<file...>', 'the old and the new file, or one with --base or --from and --to')
    .option('--base <git-ref>', 'read the old files from this revision')
    .option('--from <version>', 'read the old side as this version of Apache')
    .option('--to <version>', 'read the new side as this one')
    .option('--responses', 'also list the responses that change, with the lines responsible')
    .option('--requests <file>', 'compare the responses to these: JSON lines, an access log or URLs ("-" is stdin)')
    .option('--host <name>', 'with --requests, the site for lines that name none')
    .option('--ip <address>', 'with --requests, the address for lines that name none')
    .addHelpText(
      'after',
      examples(
        'diff old/httpd.conf new/httpd.conf',
        'diff --base origin/main httpd.conf',
        'diff --base origin/main --responses .',
        'diff old/.htaccess new/.htaccess --requests access.log --host example.com',
        'diff --from 2.2 --to 2.4 httpd.conf',
      ),
    )
    .action(async (files: string[]) =>
      finish(await (await import('./diff-command')).diffCommand(files, flagsOf(diff))),
    );
  withReadingFlags(withOutputFlags(diff, ['text', 'json', 'markdown']));

  const rules = program
    .command('rules')
    .description('list the rules, or explain one')
    .argument('[id]')
    .action(async (id: string | undefined) =>
      finish(await (await import('./rules-command')).rulesCommand(id, flagsOf(rules))),
    );
  withOutputFlags(rules, ['text', 'json']);

  const lsp = program
    .command('lsp')
    .description('run the language server on standard input and output')
    .option('--stdio', 'accepted because editors pass it')
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(() => startServer(readOptionsOf(flagsOf(lsp))));
  withReadingFlags(lsp);
}

/** Linting needs no command, so a word that is no file may be a guess at one. */
function pathsAmong(words: readonly string[], program: Command): readonly string[] {
  const [first = '', second] = words;
  if (!/^[a-z]+$/i.test(first) || disk.kind(resolve(first)) !== 'missing') return words;
  if (first === 'lint' || first === 'check') return words.slice(1);
  if (first === 'help') (program.commands.find((command) => command.name() === second) ?? program).help();
  const meant = nearest(
    first,
    program.commands.map((command) => command.name()),
    first.length > 3 ? 2 : 1,
  );
  if (meant) throw new VhostLintError(`${quote(first)} is neither a file nor a command; did you mean ${quote(meant)}?`);
  return words;
}

/** Setting the commands up takes as long as linting a small site, and most runs give only paths. */
const mayNeedCommands = (word: string): boolean => /^(?:[a-z]+|-\w*h\w*|--help)$/i.test(word);

function programFor(args: readonly string[], finish: (status: ExitStatus) => void, startServer: StartServer): Command {
  const program = new Command('vhost-lint')
    .description('Finds the Apache virtual hosts that no request can reach, and what Apache would refuse or misread.')
    .usage('[options] <path...>\n       vhost-lint <command> [options] ...')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => write(STDOUT, text),
      writeErr: (text) => write(STDERR, text),
      outputError: (text) =>
        write(
          STDERR,
          `vhost-lint: ${printableLine(
            text
              .trim()
              .replace(/^error: /, '')
              .replace(/\n(?=\()/, ' '),
          )}\n`,
        ),
    });
  if (args.some(mayNeedCommands)) addCommands(program, finish, startServer);
  program
    .argument('[path...]', 'a file, a folder for all the Apache configuration under it, or "-" for standard input')
    .addOption(new Option('--fail-on <level>', 'exit with 1 from this severity up (default: warning)').choices(LEVELS))
    .option('-q, --quiet', 'print only the findings that fail the run')
    .option('--fix', 'make the edits that have one right answer')
    .option('--dry-run', 'with --fix, print the patch and write nothing')
    .option('--baseline <file>', 'leave out the findings that this file lists')
    .option('--write-baseline', "write today's findings to that file")
    .option('--list-files', 'name each file with how it is read, or why it is not')
    .option('--only-apache', "pass over given files that are not Apache's, as in a folder")
    .option('--check-paths', 'look for document roots, log folders and certificates on this machine')
    .addHelpText(
      'after',
      `${examples('httpd.conf', '.', 'sites-available/shop.conf --fix', '--apache 2.2 -D SSL conf/httpd.conf', 'route httpd.conf https://shop.example.com/cart', 'diff --base origin/main httpd.conf', 'rules shadowed-name')}
Exit status: 0 clean, 1 findings or changes, 2 could not run.`,
    )
    .action(async (paths: string[]) => finish(await lintCommand(pathsAmong(paths, program), program.opts())));
  return withReadingFlags(withOutputFlags(program, LINT_FORMATS));
}

export async function main(args: readonly string[], startServer: StartServer): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.clean;
  try {
    const finish = (result: ExitStatus): void => {
      status = result;
    };
    await programFor(args, finish, startServer).parseAsync(args, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.couldNotRun;
    const message =
      error instanceof VhostLintError
        ? error.message
        : `${String(error)}; this is a fault in vhost-lint, so please report it`;
    write(STDERR, `vhost-lint: ${printableLine(message)}\n`);
    return EXIT.couldNotRun;
  }
}
