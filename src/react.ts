/**
 * React 18 and 19: keys for the children of a node, and a component that shows HTML or SVG.
 *
 * @module persistent-dom/react
 */

'use client';

export { type ElementProps, Markup, type MarkupProps } from './integrations/react/markup.js';
export { type GetPath, type Row, useKeyedChildren } from './integrations/react/rows.js';
