/**
 * A tree that several people edit at once, kept in a Yjs document.
 *
 * @module persistent-dom/yjs
 */

export { bindYDoc, type YBinding } from './integrations/yjs/binding.js';
export type { BindOptions } from './integrations/yjs/connection.js';
export { seedYDoc } from './integrations/yjs/seed.js';
