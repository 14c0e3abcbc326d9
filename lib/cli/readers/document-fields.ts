import type { Document } from '../..';
import type { TableFlags } from './table';

export interface DocumentFlags extends TableFlags {
  idField?: string | undefined;
  contentsField?: string[] | undefined;
  tagsField?: string[] | undefined;
}

export type PlacedDocument = Document & { line: number };
export type Documents = AsyncGenerator<PlacedDocument[]>;

/** One is taken as it is, since it may be too large to copy. */
export const joinFields = (texts: string[]): string => (texts.length === 1 ? texts[0] : texts.join('\n'));
