import type { Opened } from '../lint/open';
import { editPlace, originPlace } from '../load/locate';
import type { FileSpan, Span } from '../load/source';
import type { Server } from '../model/servers';
import type { Place } from './types';

export const placeIn = (showPath: (path: string) => string, { source, start }: FileSpan): Place => ({
  file: showPath(source.path),
  line: source.position(start).line,
});

export const linePlace = ({ workspace }: Opened, span: Span): Place => placeIn(workspace.showPath, editPlace(span));

/** Undefined for the main server. */
export const serverPlace = ({ workspace }: Opened, { node }: Server): Place | undefined =>
  node && placeIn(workspace.showPath, originPlace(node));

export const placeText = (place: Partial<Place> | undefined): string =>
  place?.file === undefined ? '' : `${place.file}:${place.line}`;
