import { groupBy } from '../../collections';
import { isInside } from '../../files/paths';
import { type Assumption, isSameResponse, type Outcome } from '../../response/response';

/** The runs that end in one response. */
export interface OutcomeGroup {
  /** The one with the fewest suppositions. */
  readonly outcome: Outcome;
  readonly when: string[][];
}

const pathOf = ({ kind, question }: Assumption): string | undefined =>
  kind === 'file' ? /^whether (.*) is a file$/s.exec(question)?.[1] : undefined;

const allows = ({ assumes }: Outcome, { question, answer }: Assumption): boolean =>
  assumes.every((each) => each.question !== question || each.answer === answer);

/** Without the suppositions that make no difference to its response. */
function decisive(outcome: Outcome, all: readonly Outcome[]): Assumption[] {
  const others = all.filter(({ response }) => !isSameResponse(response, outcome.response));
  let kept = [...outcome.assumes];
  for (const assumption of outcome.assumes) {
    const rest = kept.filter((each) => each !== assumption);
    if (!others.some((other) => rest.every((each) => allows(other, each)))) kept = rest;
  }
  return kept;
}

/** That a path exists says that those above it are folders. */
function spelledOut(assumptions: readonly Assumption[]): string[] {
  const existing = assumptions.filter(({ answer }) => !answer.endsWith(' does not exist')).map(pathOf);
  const isImplied = (path: string | undefined): boolean =>
    path !== undefined && existing.some((each) => each !== undefined && each !== path && isInside(each, path));
  return assumptions.filter((each) => !isImplied(pathOf(each))).map(({ answer }) => answer);
}

const FILE_NAME = /[^/]\.(?:html?|php|css|js|txt|png|jpe?g|gif|svg|ico|xml|json|pdf) (is a folder|does not exist)$/i;

const supposesOfFiles = ({ assumes }: Outcome, what: 'is a folder' | 'does not exist'): number =>
  assumes.filter(({ answer }) => FILE_NAME.exec(answer)?.[1] === what).length;

/** The files that a site names are likely to be there. */
const rankOf = (outcome: Outcome): number =>
  supposesOfFiles(outcome, 'does not exist') + Number(outcome.response.status === 404);

/** One for each different response, the likeliest first. That `index.php` is a folder counts only if no others differ. */
export function groupOutcomes(outcomes: readonly Outcome[]): OutcomeGroup[] {
  const likely = outcomes
    .filter((outcome) => supposesOfFiles(outcome, 'is a folder') === 0)
    .sort((a, b) => rankOf(a) - rankOf(b));
  const differ = likely.some(({ response }) => !isSameResponse(response, (likely[0] as Outcome).response));
  const groups = groupBy(differ ? likely : outcomes, ({ response }) =>
    outcomes.findIndex((each) => isSameResponse(each.response, response)),
  );
  return [...groups.values()].map((same) => {
    const sorted = same.toSorted((a, b) => a.assumes.length - b.assumes.length);
    const reasons: Assumption[][] = [];
    for (const outcome of sorted) {
      const isCovered = reasons.some((reason) =>
        reason.every(({ answer }) => outcome.assumes.some((each) => each.answer === answer)),
      );
      if (!isCovered) reasons.push(decisive(outcome, outcomes));
    }
    return { outcome: sorted[0] as Outcome, when: reasons.map(spelledOut) };
  });
}
