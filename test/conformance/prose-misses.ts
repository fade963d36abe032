// An id is a file, and the number of an edit of it.

import { byReason } from '../support/misses.js';

/** The edits whose diff removes and inserts text that was only moved. */
export const COPIED_TEXT = byReason({
  'of two joined items, the punctuation between the links is typed again': 'dita-release-notes.dita:41',
  'at a join, the line end between the two elements is removed and typed again': `
    shiftjis-aozora.xhtml:10 shiftjis-aozora.xhtml:24 shiftjis-aozora.xhtml:34 shiftjis-aozora.xhtml:36
    shiftjis-aozora.xhtml:55 shiftjis-aozora.xhtml:85 shiftjis-aozora.xhtml:97`,
  'a div moves with hundreds of its siblings, and the short texts deep in it are typed again': `
    shiftjis-aozora.xhtml:15 shiftjis-aozora.xhtml:23 shiftjis-aozora.xhtml:31 shiftjis-aozora.xhtml:33
    shiftjis-aozora.xhtml:38 shiftjis-aozora.xhtml:41 shiftjis-aozora.xhtml:51 shiftjis-aozora.xhtml:67
    shiftjis-aozora.xhtml:75 shiftjis-aozora.xhtml:87 shiftjis-aozora.xhtml:89`,
  'a list of 2,235 children is split, and hundreds of its texts, most of them repeated, are typed again':
    'shiftjis-aozora.xhtml:66 shiftjis-aozora.xhtml:95',
});

/** The edits whose diff takes a caret elsewhere than the edit did. */
export const LOST_CARETS = byReason({
  'the text with the caret is typed again': 'shiftjis-aozora.xhtml:66',
});
