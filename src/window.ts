export { createWindow, type DraftWindow } from './dom/interfaces/window.js';
