export { type BindOptions, bindYDoc, type YBinding } from './yjs/binding.js';
export { seedYDoc } from './yjs/seed.js';
