import { RULES } from '../rules/engine/registry';
import type { Level } from '../rules/engine/rule';
import type { Schema } from './json-schema';
import type { LintOptions } from './options';

export interface SettingsJson extends Omit<LintOptions, 'cwd' | 'confine' | 'settings' | 'files' | 'onlyApache'> {
  readonly entries?: readonly string[];
  readonly rules?: Readonly<Record<string, Level>>;
  readonly directives?: readonly string[];
  readonly ignore?: readonly string[];
  readonly routes?: Readonly<
    Record<string, string | { readonly site: string; readonly ip?: string; readonly entry?: string }>
  >;
}

const text = (description: string): Schema => ({ description, type: 'string' });
const list = (description: string): Schema => ({ description, type: 'array', items: { type: 'string' } });
const table = (description: string, values: Schema): Schema => ({
  description,
  type: 'object',
  additionalProperties: values,
});
const site = text('A ServerName, a file with or without ":line", or "main".');

/** The settings file is checked against this, and the shipped JSON Schema and the manual's table are written from it. */
export const settingsSchema = (): Schema => ({
  type: 'object',
  additionalProperties: false,
  properties: {
    $schema: text('Where an editor finds this schema.'),
    entries: list('Whole configurations. A file that one of them includes is linted in that context.'),
    apache: {
      ...text('The version of Apache: "1.3", "2.2", "2.4" or a full one.'),
      pattern: String.raw`^(1\.3|2\.2|2\.4)(\.\d{1,4})?$`,
      examples: ['2.4'],
    },
    define: list('Names that the server is started with, as in httpd -D.'),
    serverRoot: text('The folder that relative paths count from, as in httpd -d.'),
    env: table("Variables of the server's environment.", { type: 'string' }),
    envFiles: list('Files of NAME=VALUE lines.'),
    modules: list('Modules that are there without a LoadModule line.'),
    pathMap: table('From a path on the server to where its copy is.', { type: 'string' }),
    hosts: text('A file in hosts-file syntax, the only source of name resolution.'),
    as: { ...text('Read each given file as "whole" or as a "fragment".'), enum: ['whole', 'fragment'] },
    complete: {
      description: "The tree holds all the server's files, so whatever is missing is an error.",
      type: 'boolean',
    },
    checkPaths: {
      description: 'Look for document roots, log folders and certificates on this machine.',
      type: 'boolean',
    },
    baseline: text('A file of known findings, which are left out.'),
    rules: {
      description: 'From a rule id to "off", "info", "warning" or "error".',
      type: 'object',
      additionalProperties: false,
      properties: Object.fromEntries(
        RULES.filter(({ fatal }) => !fatal).map(({ id, summary }): [string, Schema] => [
          id,
          { ...text(summary), enum: ['off', 'info', 'warning', 'error'] },
        ]),
      ),
    },
    directives: list("Directives that a third party's module defines."),
    ignore: list('Files to report nothing in, as patterns in .gitignore syntax. They are still read.'),
    routes: table('From a URL to the site that must answer it.', {
      anyOf: [
        site,
        {
          type: 'object',
          additionalProperties: false,
          required: ['site'],
          properties: {
            site,
            ip: text('The address that the client connects to.'),
            entry: text('The one configuration that is held to this route.'),
          },
        },
      ],
    }),
  },
});
