import { createRequire } from 'node:module';
import { createDraft, isDraft, produce } from 'immer';
import { JSDOM } from 'jsdom';
import * as P from 'persistent-dom';
import { element, produceNode, text } from 'persistent-dom';
import * as C from 'persistent-dom/commands';
import * as V from 'persistent-dom/validate';
import { evaluate } from 'persistent-dom/xpath';
import { describe, expect, it } from 'vitest';
import { ASSESS } from '../../src/changes/normalize/schema.js';
import { expectError, isDeepFrozen } from '../support/helpers.js';

const doc = P.parseXml('<!DOCTYPE r><r xmlns:p="u"><a id="1" p:k="2">text</a><b/></r>');
const [type, root] = doc.childNodes as any[];
const [a] = root.childNodes;
const [attr] = a.attributes;
const [word] = a.childNodes;
const cursor = P.cursorAt(doc, [1, 0]);
const operations = P.diff(
  doc,
  P.updateAt(doc, [1, 0], () => element('new')),
);
const history = P.commit(P.createHistory(doc), operations);
const point = { path: [1, 1], offset: 0 };
const range = { start: { path: [1, 0, 0], offset: 1 }, end: point };
const { document } = new JSDOM().window;
const schema = V.compileRelaxNg('element r { element b { attribute k { "v" }?, element c { empty }? } }');
const same = (node) => node;

/** Arguments for every public function that takes a node, or something that holds one. */
const CALLS = {
  merge: [a, P.setAttribute(a, 'x', '1'), P.setAttribute(a, 'y', '2')],
  rebase: [doc, operations, operations],
  keepLayout: [doc, P.updateAt(doc, [1], (root) => P.appendChild(root, a))],
  parseXmlFragment: ['<b/>', a],
  checkSpelling: [P.parseHtml('<p>a</b x=1>', { spelling: true })],
  encodeHtml: [a],
  locate: [doc, [1]],
  pathAtOffset: [a, 1],
  reparse: [doc, '<r/>'],
  sourceEdits: [a, doc],
  element: ['e', [attr], a],
  elementNS: ['u', 'e', [attr], a],
  attribute: ['k', word],
  attributeNS: ['u', 'k', word],
  fragment: [a],
  entityReference: ['e', a],
  entity: ['e', {}, a],
  documentType: ['r', { entities: [P.entity('e')] }],
  xmlDocument: [type, a],
  htmlDocument: [a],
  isElement: [a],
  isAttribute: [attr],
  isText: [word],
  isCdata: [a],
  isEntityReference: [a],
  isEntity: [a],
  isNotation: [a],
  isProcessingInstruction: [a],
  isComment: [a],
  isDocument: [doc],
  isDocumentType: [type],
  isFragment: [a],
  nodeName: [a],
  nodeValue: [word],
  textContent: [a],
  childNodes: [a],
  documentElement: [doc],
  doctype: [doc],
  isEqualNode: [a, a],
  getElementById: [doc, '1'],
  getElementsByTagName: [doc, 'a'],
  getElementsByTagNameNS: [doc, '*', 'a'],
  getUserData: [P.setUserData(a, 'k', [1]), 'k'],
  getAttribute: [a, 'id'],
  getAttributeNS: [a, 'u', 'k'],
  getAttributeNode: [a, 'id'],
  getAttributeNodeNS: [a, 'u', 'k'],
  attributeAt: [a, 0],
  hasAttribute: [a, 'id'],
  hasAttributeNS: [a, 'u', 'k'],
  setAttribute: [a, 'n', ''],
  setAttributeNS: [a, 'u', 'n', ''],
  setAttributeNode: [root, attr],
  removeAttribute: [a, 'id'],
  removeAttributeNS: [a, 'u', 'k'],
  removeAttributeNode: [a, attr],
  setIdAttribute: [a, 'id'],
  setIdAttributeNS: [a, 'u', 'k'],
  appendChild: [root, a],
  insertBefore: [root, a, 0],
  replaceChild: [root, a, 1],
  removeChild: [root, 0],
  setTextContent: [a, 'x'],
  setNodeValue: [attr, 'x'],
  appendData: [word, 'x'],
  insertData: [word, 1, 'x'],
  deleteData: [word, 1, 1],
  replaceData: [word, 1, 1, 'x'],
  substringData: [word, 1, 1],
  splitText: [word, 1],
  renameNode: [a, 'u', 'p:z'],
  setPrefix: [a.attributes[1], 'q'],
  cloneNode: [a],
  setUserData: [a, 'k', { n: 1 }],
  updateAt: [doc, [1], same],
  updateAll: [doc, 'a', same],
  transform: [doc, same],
  produceNode: [a, (draft) => draft.childNodes.pop()],
  normalize: [doc],
  isNormalized: [doc],
  normalizeDocument: [doc],
  normalizeOperations: [doc],
  stripIndentation: [doc],
  checkRoundTrip: [doc],
  nodeAt: [doc, [1]],
  cursorAt: [doc, [1]],
  pathOf: [cursor],
  parentNode: [cursor],
  firstChild: [a],
  lastChild: [a],
  childCursors: [a],
  walk: [a],
  previousSibling: [cursor],
  nextSibling: [cursor],
  ownerDocument: [cursor],
  baseURI: [cursor],
  compareDocumentPosition: [cursor, cursor.parent],
  lookupNamespaceURI: [cursor, 'p'],
  lookupPrefix: [cursor, 'u'],
  isDefaultNamespace: [cursor, null],
  select: [doc, 'a'],
  selectOne: [doc, 'a'],
  matches: [a, 'a'],
  closest: [cursor, 'r'],
  evaluate: [doc, '//a'],
  serializeXml: [doc],
  encodeXml: [doc],
  serializeHtml: [doc],
  parseHtmlFragment: ['<i>', a],
  fromJSON: [doc],
  pack: [[doc, a]],
  unpack: [P.pack(doc)],
  apply: [doc, operations],
  invert: [operations],
  keyedChildren: [root, P.keyedChildren(root)],
  diff: [doc, history.present],
  mapPoint: [point, operations],
  mapPath: [[1, 1], operations],
  mapRange: [{ start: point, end: point }, operations],
  findText: [doc, 'ex'],
  replaceRanges: [doc, [range], a],
  wrapRanges: [doc, [range], element('i')],
  unwrapRanges: [doc, [range], 'a'],
  deleteRange: [doc, range],
  splitAt: [doc, range.start, 'a'],
  joinAt: [doc, [1, 1]],
  compileDtd: [doc],
  validate: [doc, schema],
  allowedElements: [doc, point, schema],
  allowedAttributes: [doc, [1, 1], schema],
  allowedValues: [doc, [1, 1], 'k', schema],
  createHistory: [doc],
  commit: [history, P.invert(operations)],
  undo: [history],
  redo: [P.undo(history)],
  jump: [history, -1],
  canUndo: [history],
  canRedo: [history],
  edit: [root, (draft) => draft.append(createDraft(a))],
  editWithOperations: [a, (draft) => draft.append('x')],
  createDraft: [a],
  view: [a],
  toDom: [a, document],
  patchDom: [document.createElement('a'), a, a],
};
const TAKE_NO_NODE = `LimitError ParseError cdata comment compileRelaxNg finishDraft fromDom fromRange toRange nodeIn pathIn inNamespace notation parseHtml parseXml processingInstruction snapshot text`;

const holdsDraft = (value) =>
  isDraft(value) || (typeof value === 'object' && Object.values(value ?? {}).some(holdsDraft));
function comparable(result) {
  if (result?.[ASSESS]) return V.validate(doc, result);
  return result?.cloneNode ? result.outerHTML : result?.next ? [...result] : result;
}

describe('an immer draft does for a node', () => {
  it('in every public function', () => {
    const functions = Object.keys({ ...P, ...C, ...V, evaluate }).filter((name) =>
      /^[a-z]|Error$/.test(name),
    );
    expect(functions.sort()).toEqual([...Object.keys(CALLS), ...TAKE_NO_NODE.split(' ')].sort());
  });

  it.each(Object.entries(CALLS))('in %s', (name, args) => {
    const call = (values) => comparable({ ...P, ...C, ...V, evaluate }[name](...values));
    const result = call(
      args.map((value: any) =>
        value && typeof value === 'object' && !value.cloneNode && value !== schema
          ? createDraft(value)
          : value,
      ),
    );
    expect(holdsDraft(result)).toBe(false);
    expect(result).toStrictEqual(call(args));
  });

  it('with the changes made so far, and with its sharing', () => {
    const state = produce({ doc }, (draft: any) => {
      draft.doc.childNodes[1].childNodes[0].childNodes.push(text('!'));
      draft.doc = P.normalize(draft.doc);
    });
    expect(P.nodeAt(state.doc, [1, 0, 0])).toEqual(text('text!'));
    expect(P.nodeAt(state.doc, [1, 1])).toBe(root.childNodes[1]);
  });

  it('as the very node that it stands for, however much of it was read', () => {
    const draft: any = createDraft(doc);
    expect(draft.childNodes[1].childNodes[0].attributes[0].value).toBe('1');
    expect(P.normalize(draft)).toBe(doc);
  });

  it("from immer's minified build, which require loads in production", () => {
    const minified = createRequire(import.meta.url)(
      '../../node_modules/immer/dist/cjs/immer.cjs.production.js',
    );
    const draft = minified.createDraft(doc);
    expect(P.normalize(draft)).toBe(doc);
    draft.childNodes[1].childNodes[0].childNodes.push(text('!'));
    expect(P.nodeAt(P.normalize(draft), [1, 0, 0])).toEqual(text('text!'));
    expect(P.nodeAt(draft, [1, 1])).toBe(root.childNodes[1]);
  });

  it('that was changed 20,000 levels down', () => {
    let tree = element('e');
    for (let depth = 0; depth < 20_000; depth++) tree = element('e', {}, tree);
    const draft = createDraft(tree);
    let leaf: any = draft;
    while (leaf.childNodes.length > 0) leaf = leaf.childNodes[0];
    leaf.childNodes.push(text('deep'));
    expect(P.textContent(draft)).toBe('deep');
  });
});

describe('produceNode', () => {
  it('changes records, and freezes nothing that it was given', () => {
    const loose = { nodeType: 3, data: 'x' };
    const result = produceNode(root, (draft: any) => draft.childNodes[0].childNodes.push(loose));
    expect([P.textContent(result), result.childNodes[1] === root.childNodes[1]]).toEqual(['textx', true]);
    expect([isDeepFrozen(result), Object.isFrozen(loose)]).toEqual([true, false]);
    expect(produceNode(root, () => {})).toBe(root);
  });

  it("checks the DOM's rules", () => {
    expectError(
      () => produceNode(doc, (draft: any) => draft.childNodes.push(a)),
      'HierarchyRequestError',
      'second root',
    );
    expectError(
      () => produceNode(root, (draft: any) => draft.childNodes[0].attributes.push(attr)),
      'InUseAttributeError',
      'at [0]',
    );
    const kept = element('r', {}, P.entityReference('e', 'v'));
    expectError(
      () => produceNode(kept, (draft: any) => draft.childNodes[0].childNodes.pop()),
      'NoModificationAllowedError',
    );
  });
});

describe('a recipe of produceNode that changed its draft', () => {
  const p = P.element('p', {}, P.element('a'), P.element('b'));

  it.each([() => P.element('q'), () => P.text('q'), (draft) => draft.childNodes[0]])(
    'may not return another node: %#',
    (other) => {
      const recipe = (draft) => draft.childNodes.pop() && other(draft);
      expectError(() => P.produceNode(p, recipe), 'TypeError', 'one or the other');
    },
  );

  it('may return what it removed or assigned', () => {
    expect(P.produceNode(p, (draft) => draft.childNodes.pop())).toEqual(P.removeChild(p, 1));

    const assign = (draft) => (draft.childNodes[1] = P.element('c'));
    expect(P.produceNode(p, assign)).toEqual(P.replaceChild(p, P.element('c'), 1));
  });
});
