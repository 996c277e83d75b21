import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { isInside } from './paths';

/** Git could not give the revision. Unlike a file that cannot be read, this is never passed over. */
export class GitError extends Error {}

/** Git sets these for hooks. They say where one repository is, and make git take any folder for the top of it. */
const PLACE_VARIABLES = /^GIT_(?:DIR|WORK_TREE|IMPLICIT_WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|OBJECT_DIRECTORY)$/;

export interface Outcome {
  readonly succeeded: boolean;
  readonly output: Buffer;
  /** What git said was wrong, on one line. */
  readonly reason: string;
}

/** Where the command was started, and with which variables. */
export interface Caller {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Git, as run in one folder. */
export class Git {
  constructor(
    readonly caller: Caller,
    readonly folder: string,
    private readonly options: readonly string[] = [],
  ) {}

  attempt(args: readonly string[], input?: string, variables: NodeJS.ProcessEnv = {}): Outcome {
    const inherited = Object.entries(this.caller.env).filter(([name]) => !PLACE_VARIABLES.test(name));
    const { error, status, stdout, stderr } = spawnSync('git', ['-C', this.folder, ...this.options, ...args], {
      input,
      maxBuffer: 2 ** 30,
      env: { ...Object.fromEntries(inherited), ...variables, LC_ALL: 'C' },
    });
    const code = (error as NodeJS.ErrnoException | undefined)?.code;
    // Git may give up before it has read all its input.
    if (error && code !== 'EPIPE') throw new GitError(`--base needs git, which could not be run (${code})`);
    const complaints = stderr.toString();
    return {
      // A filter that fails leaves the status at 0, and the blob as it was.
      succeeded: status === 0 && !/^error: /m.test(complaints),
      output: stdout,
      reason: complaints
        .replace(/^(?:fatal|error): /gm, '')
        .replace(/\s+/g, ' ')
        .trim(),
    };
  }

  /** `task` follows "git cannot". */
  run(task: string, args: readonly string[], input?: string, variables?: NodeJS.ProcessEnv): Buffer {
    const { succeeded, output, reason } = this.attempt(args, input, variables);
    if (!succeeded) throw new GitError(`git cannot ${task}${reason && `: ${reason}`}`);
    return output;
  }

  /** For commands that are given `-z`. */
  fields(task: string, args: readonly string[], input?: string, variables?: NodeJS.ProcessEnv): string[] {
    return this.run(task, args, input, variables).toString().split('\0').slice(0, -1);
  }

  /** Undefined if git has no answer. */
  line(args: readonly string[]): string | undefined {
    const { succeeded, output } = this.attempt(args);
    return (succeeded && output.toString().replace(/\n$/, '')) || undefined;
  }
}

/** A repository that is kept away from its work tree, as for `/etc`, is known only by these variables. */
function namedByVariables(caller: Caller, folder: string): Git | undefined {
  const { GIT_DIR, GIT_WORK_TREE } = caller.env;
  if (!GIT_DIR) return undefined;
  const options = [
    `--git-dir=${resolve(caller.cwd, GIT_DIR)}`,
    ...(GIT_WORK_TREE ? [`--work-tree=${resolve(caller.cwd, GIT_WORK_TREE)}`] : []),
  ];
  const top = new Git(caller, caller.cwd, options).line(['rev-parse', '--show-toplevel']);
  return top && isInside(folder, resolve(top)) ? new Git(caller, resolve(top), options) : undefined;
}

function ownRepository(caller: Caller, folder: string, label: string): Git {
  const named = namedByVariables(caller, folder);
  if (named && caller.env.GIT_WORK_TREE) return named;
  const { succeeded, output, reason } = new Git(caller, folder).attempt(['rev-parse', '--show-toplevel']);
  if (succeeded) return new Git(caller, resolve(output.toString().replace(/\n$/, '')));
  if (named) return named;
  throw new GitError(
    reason.startsWith('not a git repository (or any')
      ? `${label} is not in a git repository, so --base has no revision to read; pass the old file instead`
      : `git cannot open the repository of ${label}: ${reason}`,
  );
}

/** The repositories that hold the folder, likeliest first: from outside a submodule, a revision means the superproject's. */
export function repositoriesOf(caller: Caller, folder: string, label: string): Git[] {
  const own = ownRepository(caller, folder, label);
  const chain = [own];
  for (let git = own; !isInside(caller.cwd, git.folder); chain.unshift(git)) {
    const above = git.line(['rev-parse', '--show-superproject-working-tree']);
    if (!above) return [own];
    git = new Git(caller, resolve(above));
  }
  return chain;
}
