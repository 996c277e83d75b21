// What the findings about responses claim, in a form that the model and a real Apache can both be held to.
export const DEAD_LINE_RULES = ['shadowed-directive', 'never-matches', 'ignored-rewrite'];

/** The files with each line that is called dead taken out of play. A rule stays, as chains and skips count it. */
export function withoutDeadLines(files, findings, firstLineOf = (_) => 1) {
  const changed = { ...files };
  for (const { file, line, related } of findings.filter(({ rule }) => DEAD_LINE_RULES.includes(rule))) {
    for (const place of [{ file, line }, ...related.filter(({ message }) => message === 'this is hidden too')]) {
      const lines = changed[place.file].split('\n');
      const at = place.line - firstLineOf(place.file);
      lines[at] = lines[at]
        .replace(/^(\s*RewriteRule )\S+/, '$1^no-such-path$$')
        .replace(/^\s*(?:(?:Script)?Alias|Redirect|ProxyPass).*/, '');
      changed[place.file] = lines.join('\n');
    }
  }
  return changed;
}

/** Whether a client is still being redirected after a dozen hops. */
export async function neverArrives(first, ask) {
  let request = first;
  for (let hop = 0; hop < 12; hop++) {
    const { location } = await ask(request);
    const [, scheme, host, port, target] = /^(?:(https?):\/\/([^/:?]*)(:\d+)?)?([^#]*)/.exec(location ?? '');
    if (!location) return false;
    const to = scheme && { host: host + (port ?? ''), port: Number(port?.slice(1) ?? (scheme === 'https' ? 443 : 80)) };
    request = { ...request, ...to, target: target || '/' };
  }
  return true;
}
