import type { LoadOptions } from '../../load/effective-config';
import type { Model } from '../../model/model';
import type { Server } from '../../model/servers';
import { type Family, familiesIn } from './families';
import { Mentions } from './mentions';
import { fileOf, type Samples, unfitSamples } from './samples';
import { type Survey, surveyOf } from './survey';

/** Some sites of a family, and the two that are checked in their stead: the first and the last, for what order does. */
interface Sampling {
  readonly family: Family;
  readonly samples: readonly [string, string];
  readonly leftOut: readonly string[];
}

/** A file of a sample, and those that were left out and are like it. */
export interface Likeness {
  readonly path: string;
  readonly others: readonly string[];
}

/** The first vhosts are the defaults, and findings about the whole server point at them, so they are no samples. */
const LEADERS = 3;
/** Each recall means reading again. After this many, all is read. */
const MOST_RECALLS = 4;
const NONE: ReadonlySet<string> = new Set();

/** For each vhost of that side, how many that were left out are like it. */
export function leftOutBehind(lookAlikes: LookAlikes | undefined, side = 0): (server: Server) => number {
  const counts = new Map(lookAlikes?.likenessesOn(side).map(({ path, others }) => [path, others.length]));
  return ({ node }) => (node && counts.get(fileOf(node))) ?? 0;
}

const isSameList = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((each, index) => each === b[index]);

/**
 * A hosting company has thousands of sites that differ in one word, their label. Those that nothing else names can only
 * do what the rest of their family does, so samples are checked and the others are left out. Whatever casts doubt on
 * that recalls them, and the configuration is then read again. See docs/performance.md.
 *
 * A diff leaves the same sites out of its sides 0 and 1. A lint run has only side 0.
 */
export class LookAlikes {
  readonly mentions = new Mentions();
  private readonly surveys: (Survey | undefined)[] = [];
  private readonly shapeNames = new Map<string, string>();
  private samplings: readonly Sampling[] = [];
  private recalls = 0;
  /** One side was read before the other's files were known. */
  private isStale = false;

  get leavesAnyOut(): boolean {
    return this.samplings.length > 0;
  }

  /** For the loader. Only the first `Include` that has look-alikes loses any files. */
  leftOutOf(side = 0): LoadOptions['leftOutOf'] {
    return (paths, store) => {
      if (!this.surveys[side]) this.add(side, surveyOf(paths, store, this.shapeNames));
      const survey = this.surveys[side];
      if (!survey || !isSameList(paths, survey.included)) return NONE;
      const leftOut = new Set<string>();
      for (const sampling of this.samplings)
        for (const label of sampling.leftOut) for (const path of this.pathsOf(label, side)) leftOut.add(path);
      return leftOut;
    };
  }

  samplesOn(side = 0): Samples {
    const labels = this.samplings.flatMap(({ samples }) => samples);
    return new Map(labels.flatMap((label) => this.pathsOf(label, side).map((path) => [path, label] as const)));
  }

  likenessesOn(side = 0): Likeness[] {
    return this.samplings.flatMap(({ samples: [, last], leftOut }) =>
      this.pathsOf(last, side).map((path, index) => ({
        path,
        others: leftOut.map((label) => this.pathsOf(label, side)[index] as string),
      })),
    );
  }

  /** Whether what was read, a model for each side, shows that more must be. */
  recallsFor(...models: readonly Model[]): boolean {
    if (this.isStale) {
      this.isStale = false;
      return true;
    }
    if (!this.leavesAnyOut) return false;
    const unfit = models.flatMap((model, side) => {
      const survey = this.surveys[side];
      if (!survey) return this.samplings.map(({ samples: [first] }) => first);
      const samples = this.samplesOn(side);
      const { config } = model;
      for (const line of config.allOf(config.keys)) this.mentions.addLine(line, samples.get(fileOf(line)));
      return unfitSamples(model, samples, survey);
    });
    return this.recall(unfit);
  }

  /** Brings back the families of these samples, and any site that has been named. Returns whether there were any. */
  recall(failed: readonly string[]): boolean {
    const isNamed = (label: string): boolean => this.mentions.has(label);
    const failing = new Set(failed);
    const sound = this.samplings.filter(({ samples }) => !samples.some((label) => failing.has(label)));
    if (failed.length === 0 && !sound.some(({ samples, leftOut }) => samples.some(isNamed) || leftOut.some(isNamed)))
      return false;
    this.choose(++this.recalls < MOST_RECALLS ? sound.map(({ family }) => family) : []);
    return true;
  }

  private pathsOf(label: string, side: number): readonly string[] {
    return this.surveys[side]?.sites.get(label)?.paths ?? [];
  }

  private add(side: number, survey: Survey | undefined): void {
    if (!survey) return;
    this.isStale = this.leavesAnyOut;
    this.surveys[side] = survey;
    const [first = survey, second] = this.surveys;
    this.choose(familiesIn(first, second));
  }

  private choose(families: readonly Family[]): void {
    const samplings = families.flatMap((family): Sampling[] => {
      const [first, ...leftOut] = family.slice(LEADERS).filter((label) => !this.mentions.has(label));
      const last = leftOut.pop();
      return first && last && leftOut.length > 0 ? [{ family, samples: [first, last], leftOut }] : [];
    });
    const count = samplings.reduce((sum, { leftOut }) => sum + leftOut.length, 0);
    // With fewer, a recall would cost more than is saved.
    this.samplings = this.surveys.every((survey) => count > (survey?.sites.size ?? 0) / 2) ? samplings : [];
  }
}
