import type { Answer, Job } from '../worker/messages';

/** The build puts it here, since a page opened from a file may not load a worker from another. */
declare const WORKER_SOURCE: string;

/** How long work that is already out of date may hold up a newer job. */
const PATIENCE_MS = 2_000;
const LONGEST_MS = 60_000;

/** Runs the newest job in a worker, and passes on no answer to an older one. */
export class Runner {
  private readonly url = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  private worker: Worker | undefined;
  private isBusy = false;
  private waiting: Job | undefined;
  private timer: number | undefined;

  constructor(
    private readonly onAnswer: (answer: Answer) => void,
    private readonly onBusy: (isBusy: boolean) => void,
  ) {}

  run(job: Job): void {
    const isFirstToWait = this.waiting === undefined;
    this.waiting = job;
    if (!this.isBusy) this.next();
    else if (isFirstToWait) this.stopAfter(PATIENCE_MS);
  }

  private next(): void {
    const job = this.waiting;
    this.waiting = undefined;
    this.isBusy = job !== undefined;
    this.onBusy(this.isBusy);
    clearTimeout(this.timer);
    if (!job) return;
    this.worker ??= this.start();
    this.worker.postMessage(job);
    this.stopAfter(LONGEST_MS);
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
      if (!this.waiting) this.onAnswer(data);
      if ('routed' in data) this.next();
    };
    worker.onerror = ({ message }): void => this.stop(`this browser could not run vhost-lint: ${message}`);
    return worker;
  }

  private stopAfter(delay: number): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(
      () => this.stop('this took over a minute, so it was stopped; use the command'),
      delay,
    );
  }

  private stop(refusal: string): void {
    this.worker?.terminate();
    this.worker = undefined;
    if (!this.waiting) for (const answer of [{ linted: { refusal } }, { routed: { refusal } }]) this.onAnswer(answer);
    this.next();
  }
}
