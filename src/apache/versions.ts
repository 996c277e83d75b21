export type Series = '1.3' | '2.2' | '2.4';

export interface Version {
  readonly series: Series;
  /** Major, minor and patch, for `<IfVersion>`. */
  readonly numbers: readonly [number, number, number];
}

/** A bare series stands for the release that its behaviour was recorded from. */
const PATCH: Readonly<Record<Series, number>> = { '1.3': 43, '2.2': 35, '2.4': 72 };

export function versionOf(series: Series, patch: number = PATCH[series]): Version {
  return { series, numbers: [Number(series[0]), Number(series[2]), patch] };
}

export function parseVersion(text: string): Version | undefined {
  const match = /^(1\.3|2\.2|2\.4)(?:\.(\d{1,4}))?$/.exec(text);
  return match ? versionOf(match[1] as Series, match[2] ? Number(match[2]) : undefined) : undefined;
}
