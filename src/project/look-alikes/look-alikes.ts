import type { Model } from '../../model/model';
import type { Finding } from '../../rules/engine/rule';
import type { SourceStore } from '../../source/source-store';
import { type Family, familiesAmong, type Site } from './families';
import { Mentions } from './mentions';
import { fileOf, samplesAmong, samplesTouchedBy, unfitSamples } from './samples';

/** Some sites of a family, and the few that are checked in their stead. */
export interface Sampling {
  readonly family: Family;
  readonly samples: readonly Site[];
  readonly leftOut: readonly Site[];
}

/** The first vhosts are the defaults, and findings about the whole server point at them, so they are no samples. */
const LEADERS = 3;
/** Each recall means reading again. After this many, all is read. */
const MOST_RECALLS = 4;
const NONE: ReadonlySet<string> = new Set();

/**
 * A hosting company has thousands of sites that differ in one word. Those that nothing else names can only do what the
 * rest of their family does, so a lint run checks samples and leaves the others out. Whatever casts doubt on that
 * recalls them, and the configuration is then read again. See docs/performance.md.
 */
export class LookAlikes {
  samplings: readonly Sampling[] = [];
  private included: readonly string[] = [];
  private families: readonly Family[] = [];
  private leftOut = NONE;
  private readonly mentions = new Mentions();
  private recalls = 0;

  constructor(
    private readonly store: SourceStore,
    /** The sites that these name are always read. */
    texts: readonly string[],
  ) {
    for (const text of texts) this.mentions.add(text);
  }

  /** For the loader. Only the first `Include` that has families loses any files. */
  readonly leftOutOf = (paths: readonly string[]): ReadonlySet<string> => {
    if (this.included.length === 0) {
      this.families = familiesAmong(paths, this.store);
      this.included = this.families.length > 0 ? paths : [];
      this.choose();
    }
    const { included } = this;
    const isIt =
      paths === included || (paths.length === included.length && paths.every((path, at) => path === included[at]));
    return isIt ? this.leftOut : NONE;
  };

  /** Whether what was read shows that more must be. */
  recallsFor(model: Model): boolean {
    const samples = this.samplesByPath();
    const { config } = model;
    for (const line of config.allOf(config.keys)) this.mentions.addLine(line, samples.get(fileOf(line))?.label);
    return this.recall(unfitSamples(model, samples, this.included));
  }

  /** Whether what was found does. A sample's finding may be every site's, and each must have its own. */
  recallsAfter(findings: readonly Finding[]): boolean {
    if (findings.length === 0) return false;
    for (const { witness } of findings) this.mentions.add(witness?.host ?? '');
    return this.recall(samplesTouchedBy(findings, this.samplesByPath()));
  }

  private samplesByPath(): Map<string, Site> {
    const sites = this.samplings.flatMap(({ samples }) => samples);
    return new Map(sites.flatMap((site) => site.paths.map((path) => [path, site] as const)));
  }

  private recall(failed: ReadonlySet<Site>): boolean {
    const sound = this.samplings.filter(({ samples }) => !samples.some((site) => failed.has(site)));
    const isNamed = ({ label }: Site): boolean => this.mentions.has(label);
    if (failed.size === 0 && !sound.some(({ samples, leftOut }) => samples.some(isNamed) || leftOut.some(isNamed)))
      return false;
    this.families = ++this.recalls < MOST_RECALLS ? sound.map(({ family }) => family) : [];
    this.choose();
    return true;
  }

  private choose(): void {
    const samplings = this.families.flatMap((family) => this.samplingOf(family) ?? []);
    const paths = new Set<string>();
    for (const { leftOut } of samplings) for (const site of leftOut) for (const path of site.paths) paths.add(path);
    // With fewer, a recall would cost more than is saved.
    const isWorthIt = paths.size > this.included.length / 2;
    this.samplings = isWorthIt ? samplings : [];
    this.leftOut = isWorthIt ? paths : NONE;
  }

  private samplingOf(family: Family): Sampling | undefined {
    const free = family.slice(LEADERS).filter(({ label }) => !this.mentions.has(label));
    const samples = samplesAmong(free);
    return free.length > samples.length
      ? { family, samples, leftOut: free.filter((site) => !samples.includes(site)) }
      : undefined;
  }
}
