export function domainToASCII(domain: string): string {
  const url = `http://${domain}`;
  const ascii = URL.canParse(url) ? new URL(url).hostname : '';
  // Chromium escapes a wildcard's star, which the standard and Node leave alone.
  const unescaped = ascii.replaceAll('%2A', '*');
  return unescaped.includes('%') ? '' : unescaped;
}
