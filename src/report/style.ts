type Paint = (text: string) => string;

/** The colours that reports use. Chalk has this shape. */
export type Style = Readonly<Record<'bold' | 'dim' | 'red' | 'yellow' | 'blue' | 'green' | 'cyan', Paint>>;

const same: Paint = (text) => text;

export const PLAIN: Style = { bold: same, dim: same, red: same, yellow: same, blue: same, green: same, cyan: same };

export const SEVERITY_COLOURS = { error: 'red', warning: 'yellow', info: 'blue' } as const;
