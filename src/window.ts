/**
 * A `window` around a draft, for libraries such as DOMPurify and jQuery.
 *
 * @module persistent-dom/window
 */

export { createWindow, type DraftWindow } from './dom/interfaces/window.js';
