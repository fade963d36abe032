/** Reads test suites that are written in XML. */
import { readFileSync } from 'node:fs';
import { parseXml } from 'persistent-dom';

export const childrenOf = (node, name?: string) =>
  node.childNodes.filter((child) => child.nodeType === 1 && (!name || child.nodeName === name));
export const textOf = (node): string => node.childNodes.map(({ data }) => data).join('');
export const readSuite = (path: string, name?: string) =>
  childrenOf(childrenOf(parseXml(readFileSync(path)))[0], name);
