/** A `window` around a draft, for libraries such as DOMPurify and jQuery. */

export { createWindow, type DraftWindow } from './dom/interfaces/window.js';
