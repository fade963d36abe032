// Loads an XML or HTML file, makes an edit that fragments some text, and normalizes: npm start [file]
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  type Cursor,
  childNodes,
  cursorAt,
  insertBefore,
  isText,
  nodeName,
  normalize,
  type Path,
  parseHtml,
  parseXml,
  pathOf,
  type TextNode,
  type TreeNode,
  updateAt,
  walk,
} from 'persistent-dom';

function load(file: string | URL): TreeNode {
  try {
    return (/\.html?$/i.test(String(file)) ? parseHtml : parseXml)(readFileSync(file));
  } catch (error) {
    console.error(`Can't load ${file}: ${(error as Error).message}`);
    return process.exit(1);
  }
}

function firstText(root: TreeNode): Cursor | undefined {
  for (const cursor of walk(root)) if (isText(cursor.node) && cursor.node.data.trim()) return cursor;
  return undefined;
}

/** Prints the way down to a node and its first children, with a star on what the older tree doesn't have. */
function show(title: string, root: TreeNode, path: Path, older: TreeNode): void {
  const old = new Set([...walk(older)].map(({ node }) => node));
  const print = (node: TreeNode, depth: number): void => {
    const label = isText(node) ? JSON.stringify(node.data.slice(0, 60)) : nodeName(node);
    console.log(`${old.has(node) ? ' ' : '*'} ${'  '.repeat(depth)}${label}`);
  };
  console.log(`\n${title}`);
  for (let depth = 0; depth <= path.length; depth++) print(cursorAt(root, path.slice(0, depth)).node, depth);
  for (const child of childNodes(cursorAt(root, path).node).slice(0, 8)) print(child, path.length + 1);
  const nodes = [...walk(root)];
  console.log(`${nodes.filter(({ node }) => old.has(node)).length} of ${nodes.length} nodes reused`);
}

const file = process.argv[2];
const loaded = load(
  file ? resolve(process.env.INIT_CWD ?? '.', file) : new URL('sample.xml', import.meta.url),
);
const text = firstText(loaded);
const root = cursorAt(loaded, [childNodes(loaded).findIndex((node) => node.nodeType === 1)]);
const parent = pathOf(text?.parent ?? root);

const edited = text
  ? updateAt(loaded, pathOf(text), (node: TextNode) => [node, '', ', ', '2nd ed.'])
  : updateAt(loaded, parent, (node) => insertBefore(node, ['', 'Some ', 'text'], 0));
const normal = normalize(edited);

show('Before normalize (* marks a node that the edit made)', edited, parent, loaded);
show('After normalize (* marks a node that normalize made)', normal, parent, edited);
