export { evaluate, type XPathItem, type XPathOptions } from './query/xpath.js';
