/** Offsets into the parsed text, in UTF-16 code units. `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Word extends Range {
  /** With quotes, escapes and continuations taken out. */
  readonly value: string;
  readonly quote: 'none' | 'closed' | 'unclosed';
}

interface Line extends Range {
  /** As written, without the `<` or `</` of a tag. */
  readonly name: string;
  readonly nameEnd: number;
}

interface LineWithArguments extends Line {
  readonly args: readonly Word[];
  /** The values of `args`, made anew each time and cheaper to get. */
  readonly values: readonly string[];
  /**
   * `plain`: a few words with nothing special in them. `variable`: it has a `${`, so its words are final only once
   * variables are filled in. `other`: anything else, such as an escape, a `#` or an unclosed quote.
   */
  readonly form: 'plain' | 'variable' | 'other';
}

export interface Directive extends LineWithArguments {
  readonly kind: 'directive';
}

/** The range is that of the opening tag's line. */
export interface Section extends LineWithArguments {
  readonly kind: 'section';
  readonly hasBracket: boolean;
  /** Words after the line's last `>`, which Apache drops. */
  readonly dropped: readonly Word[];
  body: Statement[];
  /** The tag that ended it. Its name differs when it is misspelt or belongs to an outer section. */
  endedBy: ClosingTag | undefined;
  /** The ending tag is an outer section's. */
  interrupted: boolean;
}

/** Stands in a body as a statement only when it closes nothing. */
export interface ClosingTag extends Line {
  readonly kind: 'closing-tag';
  /** The first word of the line, whole: `</Directory>` when all is well. */
  readonly written: string;
  readonly dropped: readonly Word[];
}

export type Statement = Directive | Section | ClosingTag;

export interface Comment extends Range {
  /** From the `#` on, with continued lines joined. */
  readonly text: string;
}

export interface SyntaxTree {
  readonly statements: readonly Statement[];
  readonly comments: readonly Comment[];
}
