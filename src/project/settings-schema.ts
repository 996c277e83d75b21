import type { UrlOptions } from '../routing/url-requests';
import { RULES } from '../rules/engine/registry';
import type { Level, PinnedResponse } from '../rules/engine/rule';
import type { Schema } from './json-schema';
import type { LintOptions } from './options';

export type RouteJson = string | (PinnedResponse & UrlOptions & { readonly site?: string; readonly entry?: string });

export interface SettingsJson extends Omit<LintOptions, 'cwd' | 'confine' | 'settings' | 'files' | 'onlyApache'> {
  readonly entries?: readonly string[];
  readonly rules?: Readonly<Record<string, Level>>;
  readonly directives?: readonly string[];
  readonly ignore?: readonly string[];
  readonly routes?: Readonly<Record<string, RouteJson | RouteJson[]>>;
}

const text = (description: string): Schema => ({ description, type: 'string' });
const list = (description: string): Schema => ({ description, type: 'array', items: { type: 'string' } });
const table = (description: string, values: Schema): Schema => ({
  description,
  type: 'object',
  additionalProperties: values,
});
const site = text('A ServerName, a file with or without ":line", or "main".');

const textOrNull = (description: string): Schema => ({ description, anyOf: [{ type: 'string' }, { type: 'null' }] });

const pin = (): Schema => ({
  type: 'object',
  additionalProperties: false,
  allOf: [{ anyOf: ['site', 'status', 'location', 'file', 'proxy'].map((key) => ({ required: [key] })) }],
  properties: {
    site,
    status: { description: 'The status of the response.', type: 'number', examples: [301] },
    location: text('Where it redirects to: a URL, or a path on the same site.'),
    file: text('The file that is sent or run.'),
    proxy: text('The URL that a back end is asked for.'),
    ip: text('The address that the client connects to.'),
    client: text('The address that the request comes from.'),
    method: text('GET by default.'),
    headers: table('Headers beside Host.', { type: 'string' }),
    host: textOrNull("The Host header, in place of the URL's own; null for none."),
    sni: textOrNull("The name in the TLS handshake, in place of the URL's own; null for none."),
    entry: text('The one configuration that is held to this route.'),
  },
});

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
    routes: table('From a URL to the site that must answer it, or the response that it must get.', {
      anyOf: [site, pin(), { description: 'Several requests for one URL.', type: 'array', items: pin() }],
    }),
  },
});
