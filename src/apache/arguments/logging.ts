import { quote } from '../../text';
import { directiveModules } from '../directives';
import { moduleNamed, versionsWith } from '../modules';
import type { Call, Complaint, Table, Type } from './call';
import { firstOf, ifTwo, judgePiece, list, since24, takes } from './checks';
import { clause, condition, template } from './languages';
import { after, anything, oneOf, parameter, refuse, slipFor } from './types';

/** A `%`, its modifiers and its letter. The letter is missing at the end of the text. */
const ACCESS_FIELD = /%%|%(?:[!<>,\d]|\{[^}]*\}?)*(\^..|.)?/gs;
const ERROR_FIELD = /\\.|%[% ]|%((?:[+\-\d]|\{[^}]*\}?)*)(.)?/gs;

/** With those of mod_logio and mod_ssl, and the few that well-known other modules add: E, F, M and w. */
const ACCESS_LETTERS = /^(?:[aAbBcCDefhHiIklLmnoOpPqrRsStTuUvVxXEFMw]|\^(?:FB|t[io]))$/;
const ERROR_LETTERS = /^[aAeEFiklLmMnPtTvV]$/;

const about = (field: RegExpExecArray, problem: string): Complaint => ({
  message: `${quote(field[0])} ${problem}`,
  offset: field.index,
  length: field[0].length,
});

function unknownField(field: RegExpExecArray, letter: string | undefined, call: Call): Complaint | undefined {
  if (/^[a-z^]/i.test(letter ?? '') && call.around.thirdParties() === 'loaded') return undefined;
  const remedy = field[0].includes('}') ? 'put its letter right after the "}"' : 'write "%%" for a percent sign';
  return about(field, `is not a field of ${call.name}; correct it, or ${remedy}`);
}

const accessFormat: Type = (value, call) =>
  firstOf(value.matchAll(ACCESS_FIELD), (field) => {
    const [written, letter] = field;
    if (written === '%%') return undefined;
    if (!ACCESS_LETTERS.test(letter ?? '')) return unknownField(field, letter, call);
    const lacksSsl =
      /[xc]/.test(letter ?? '') && !call.around.hasModule('ssl') && call.around.thirdParties() === 'none';
    return lacksSsl ? about(field, 'needs mod_ssl, which is not loaded; add "LoadModule ssl_module"') : undefined;
  });

/** The main format is that of each message; the others are written once for a request or a connection. */
const errorFormat =
  (isMain: boolean): Type =>
  (value, call) => {
    const fields = [...value.matchAll(ERROR_FIELD)].filter(([, modifiers]) => modifiers !== undefined);
    const complaint = firstOf(fields, (field) => {
      const [, modifiers = '', letter] = field;
      const flags = modifiers.replace(/\{[^}]*\}/g, ' ');
      const level = Number(flags.match(/\d+/g)?.at(-1) ?? 0);
      if (!ERROR_LETTERS.test(letter ?? '')) return unknownField(field, letter, call);
      if (level > 15) return about(field, 'has a level above 15; lower it');
      const isMisplaced = isMain ? flags.includes('+') : letter === 'M' || level > 0;
      const place = isMain ? 'a "request" or "connection" format' : 'the main format';
      return isMisplaced ? about(field, `is allowed only in ${place}; move or remove it`) : undefined;
    });
    if (complaint || !isMain || fields.some((field) => field[2] === 'M')) return complaint;
    return { message: `${quote(value)} has no "%M" for the message itself; add it` };
  };

/** `ssl`, `ssl_module` or `mod_ssl.c`. */
const loggedModule: Type = (value, call) => {
  const module = moduleNamed(value) ?? value;
  if (versionsWith(module)) {
    if (call.around.hasModule(module)) return undefined;
    return refuse(value, call, `mod_${module} is not loaded, so load it or put the line in <IfModule>`);
  }
  const meant = slipFor(module.replace(/^mod_|\.so$/g, ''), directiveModules());
  if (meant) return refuse(value, call, `did you mean ${quote(meant)}?`);
  const mayExist = /^[\w.-]+$/.test(value) && call.around.thirdParties() !== 'none';
  return mayExist ? undefined : refuse(value, call, 'name a loaded module before the ":", such as rewrite or ssl');
};

function logLevel(): Type {
  const level = after(
    /^.*:/s,
    oneOf('emerg alert crit error warn notice info debug trace1 trace2 trace3 trace4 trace5 trace6 trace7 trace8'),
  );
  return (value, call) => {
    const colon = value.lastIndexOf(':');
    return level(value, call) ?? (colon < 0 ? undefined : judgePiece(value.slice(0, colon), 0, loggedModule, call));
  };
}

export const coreLogging = (): Table => ({
  LogLevel: list(logLevel()),
  ErrorLogFormat: ifTwo(takes(oneOf('connection request'), errorFormat(false)), takes(errorFormat(true))),
});

export const logConfig = (): Table => ({
  LogFormat: takes(accessFormat),
  'CustomLog GlobalLog': since24(
    takes(anything, accessFormat, clause('its third argument is env=NAME or expr=..., so quote a format with spaces')),
  ),
});

export const logDebug = (): Table => {
  const option = parameter({ hook: anything, expr: condition });
  return { LogMessage: takes(template, option, option) };
};
