// The library exports this type, so it imports nothing of the model.

/** What the client gets. */
export interface Response {
  readonly status?: number;
  /** As Apache escapes it; inside the model, a character for each byte. */
  readonly location?: string;
  /** The server's path. A listing ends in a slash. */
  readonly file?: string;
  /** These two are given for a script. */
  readonly pathInfo?: string;
  readonly query?: string;
  /** The URL that a back end is asked for. */
  readonly proxy?: string;
  /** Why there is no HTTP response at all. */
  readonly failure?: string;
  /** What the files cannot settle, and what would settle it. The other keys then hold either way. */
  readonly unknown?: string;
}
