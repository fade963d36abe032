/** Editing commands for any vocabulary. Each is pure, and gives operations for `apply`, `commit` or `rebase`. */

export { deleteRange } from './changes/commands/delete.js';
export { joinAt } from './changes/commands/join.js';
export { splitAt } from './changes/commands/split.js';
