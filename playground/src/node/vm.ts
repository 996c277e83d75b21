/** The library uses a script only to put a time limit on `run`. Here the page stops the whole worker instead. */
export class Script {
  runInNewContext<T>({ run }: { run: () => T }): T {
    return run();
  }
}
