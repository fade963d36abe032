// Everyday XPath, against libxml2.

import { XmlDocument } from 'libxml2-wasm';
import * as P from 'persistent-dom';
import { evaluate } from 'persistent-dom/xpath';
import { load } from './inputs.js';
import { time } from './measure.js';

const namespaces = { t: 'http://www.tei-c.org/ns/1.0' };

export const PATHS: Record<string, string[]> = {
  Vulkan: [
    '//member',
    '//text()',
    '//@name',
    'count(//enum)',
    '/registry/commands/command/proto/name',
    '//type[@category="struct"]',
    '//command/param[1]',
    '//member[type="uint32_t"]/name',
    '//enum[starts-with(@name, "VK_FORMAT")]',
    '//proto | //param',
    '//name/..',
    '//extension/require[last()]',
  ],
  TEI: [
    '//t:p',
    '//text()',
    '//@type',
    'count(//t:p)',
    '/t:TEI/t:text/t:body/t:div',
    '//t:div[@type="chapter"]',
    '//t:div/t:p[1]',
    '//t:p[contains(., "Jarndyce")]',
    '//t:head/following-sibling::t:p',
    '//t:head | //t:p',
    '//t:p/..',
    '//t:div/t:p[last()]',
  ],
};

/** A name that few elements have, and one that many have. */
const NAMES: Record<string, [rare: string, common: string]> = {
  Vulkan: ['//platform', 'member'],
  TEI: ['//t:title', 'p'],
};

const sizeOf = (result: unknown): number => (Array.isArray(result) ? result.length : Number(result));
const ours = (doc: P.TreeNode, path: string): number => {
  const items = evaluate(doc, path, { namespaces });
  return typeof items[0] === 'number' ? items[0] : items.length;
};

/** Each round has a document that was never searched. */
function timePath(path: string, subject: string, text: string, expected: number): number {
  const check = (size: number): boolean => size === expected;
  const job = { check, seconds: 0.8 };
  if (subject === 'ours')
    return time({ ...job, prepare: () => P.parseXml(text), run: (doc) => ours(doc, path) });
  let theirs: XmlDocument | undefined;
  const prepare = (): XmlDocument => {
    theirs?.dispose();
    theirs = XmlDocument.fromString(text);
    return theirs;
  };
  const milliseconds = time({ ...job, prepare, run: (doc) => sizeOf(doc.eval(path, namespaces)) });
  theirs?.dispose();
  return milliseconds;
}

/** The time of each of an input's paths, with spaces between. */
export function everyday(subject: string, input: string): string {
  const text = load(input);
  const reference = XmlDocument.fromString(text);
  return PATHS[input]
    .map((path) => timePath(path, subject, text, sizeOf(reference.eval(path, namespaces))))
    .join(' ');
}

export function afterEdit(subject: string, input: string): number {
  const [text, [path, common]] = [load(input), NAMES[input]];
  const theirs = XmlDocument.fromString(text);
  const expected = theirs.find(path, namespaces).length;
  const check = (size: number): boolean => size === expected;
  let count = 0;
  if (subject !== 'ours') {
    const prepare = () => theirs.root.setAttr('n', `${count++}`);
    return time({ prepare, run: () => theirs.find(path, namespaces).length, check });
  }
  let doc = P.parseXml(text);
  const edited = P.pathOf(P.selectOne(doc, common) ?? P.cursorAt(doc, [0]));
  const prepare = (): P.DocumentNode => {
    doc = P.updateAt(doc, edited, (element: P.ElementNode) => P.setAttribute(element, 'n', `${count++}`));
    return doc;
  };
  return time({ prepare, run: (version) => ours(version, path), check });
}
