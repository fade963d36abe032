/**
 * Editing commands for any vocabulary. Each is pure, and gives operations for `apply`, `commit` or `rebase`.
 *
 * @module persistent-dom/commands
 */

export { deleteRange } from './changes/commands/delete.js';
export { type FindOptions, findText } from './changes/commands/find.js';
export { joinAt } from './changes/commands/join.js';
export type { TextRange } from './changes/commands/pieces.js';
export { replaceRanges, type TextReplacement } from './changes/commands/replace.js';
export { splitAt } from './changes/commands/split.js';
export { unwrapRanges } from './changes/commands/unwrap.js';
export { wrapRanges } from './changes/commands/wrap.js';
