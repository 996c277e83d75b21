/** How a configuration is read. Each has a flag of the same name, and adds to or overrides `.vhost-lint.json`. */
export interface ReadOptions {
  /** What relative paths count from, in options and in results. The process's working folder by default. */
  readonly cwd?: string | undefined;
  /** `1.3`, `2.2`, `2.4`, or a full version such as `2.4.41`. Detected by default. */
  readonly apache?: string | undefined;
  /** As `httpd -D`. */
  readonly define?: readonly string[] | undefined;
  /** As `httpd -d`. */
  readonly serverRoot?: string | undefined;
  readonly env?: Readonly<Record<string, string>> | undefined;
  readonly envFiles?: readonly string[] | undefined;
  /** Modules that are there without a `LoadModule` line. */
  readonly modules?: readonly string[] | undefined;
  /** From a path on the server to where its copy is. */
  readonly pathMap?: Readonly<Record<string, string>> | undefined;
  /** A file in hosts-file syntax. */
  readonly hosts?: string | undefined;
  readonly as?: 'whole' | 'fragment' | undefined;
  /** The tree holds all the server's files. By default it does only where it lives at its own server root. */
  readonly complete?: boolean | undefined;
  /** Nothing outside this folder is read. */
  readonly confine?: string | undefined;
  /** The settings file, or false for none. By default it is found upward from each file. */
  readonly settings?: string | false | undefined;
  /** Contents that stand in for files on disk, or beside them, by path. */
  readonly files?: Readonly<Record<string, string | Uint8Array>> | undefined;
}

export interface LintOptions extends ReadOptions {
  /** Also look for document roots, log folders and certificates on this machine. */
  readonly checkPaths?: boolean | undefined;
  /** Pass over given files that are not Apache's, as in a folder. For hooks, which choose files by name. */
  readonly onlyApache?: boolean | undefined;
  /** A file of known findings, which are left out. */
  readonly baseline?: string | undefined;
}
