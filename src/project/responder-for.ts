import { cached } from '../collections';
import { Responder } from '../response/responder';
import { editPlace } from '../source/locate';
import type { Opened } from './open';

/** For `route`, `diff` and the library. The rules have a warier one of their own. */
export const responderFor = cached(
  ({ router, workspace }: Opened) =>
    new Responder(router, {
      place(line): string {
        const { source, start } = editPlace(line);
        return `${workspace.showPath(source.path)}:${source.position(start).line}`;
      },
    }),
);
