/** Editing commands for any vocabulary. Each is pure, and gives operations for `apply`, `commit` or `rebase`. */

export { joinAt } from './changes/commands/join.js';
