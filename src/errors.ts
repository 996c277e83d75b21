/** The run cannot go on because of what it was given. The message is for the user, and names the place. */
export class VhostLintError extends Error {
  override readonly name: string = 'VhostLintError';
}
