/**
 * XPath 3.1. It is an entry point of its own so that only its users load fontoxpath.
 *
 * @module persistent-dom/xpath
 */

export { evaluate, type XPathItem, type XPathOptions } from './query/xpath.js';
