/** A tree that several people edit at once, kept in a Yjs document. */

export { type BindOptions, bindYDoc, type YBinding } from './integrations/yjs/binding.js';
export { seedYDoc } from './integrations/yjs/seed.js';
