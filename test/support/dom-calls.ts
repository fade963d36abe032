// Random DOM calls, legal and not. A call is data, so that it can be made on two DOMs alike.
const XHTML = 'http://www.w3.org/1999/xhtml';
const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

export const SOURCES = {
  'application/xml':
    '<!DOCTYPE r><?p d?><r xmlns:p="u" id="x"><a class="x y" p:k="1">one<b/>two</a><!--c--><p:c xmlns="v"><![CDATA[d]]><a id="y"/></p:c>t</r>',
  'text/html':
    '<!DOCTYPE html><title>T</title><div id="x" class="x y" data-a-b="1">one<b>two</b></div><!--c--><template><i>t</i></template><svg><a viewBox="0"/></svg><p id="y">three',
};

const CHOICES = {
  name: ['a', 'b', 'B', 'id', 'class', 'div', 'p:k', 'data-x', 'template', '', '1', 'a b', 'é', 'a=b'],
  qualified: ['a', 'B', 'p:k', 'q:k', 'id', 'xml:lang', 'xmlns:q', 'xmlns', ':a', 'a:', 'a b', ''],
  namespace: [null, null, '', 'u', 'u', 'v', XHTML, XML, XMLNS],
  local: ['a', 'k', 'id', 'c', '*', 'B'],
  prefix: [null, '', 'p', 'q', 'xml', 'xmlns'],
  text: ['', 'x', 'x y', 'y', '<&>"', ' z\n', '?>', ']]>', null, 5],
  token: ['x', 'y', 'z', '', 'a b'],
  number: [0, 0, 1, 2, 3, 99, -1],
  flag: [true, false, undefined],
  offset: [0, 0, 0, 1, 1, 1, 2, 2, 3, 4, -1],
  how: [0, 1, 2, 3, 4, 65537],
  show: [-1, -1, 1, 4, 5, 0x85, 0, undefined],
  position: ['beforebegin', 'afterbegin', 'beforeEnd', 'afterend', 'nowhere'],
  markup: [
    '',
    'text',
    '<b>x</b>y',
    '<a id="y"/><!--c-->',
    '<p:k/>',
    '<td>1',
    '<template>t</template>',
    '&amp;',
  ],
  selector: [
    '*',
    'a',
    'B',
    '#x',
    '.x.y',
    '[id]',
    '* > *',
    'a ~ *',
    ':empty',
    ':root',
    ':scope > *',
    ':nth-child(2n)',
    ':not(a):last-of-type',
    ':has(b)',
    '',
    '>',
  ],
};

const NODE = `nodeType nodeName nodeValue textContent parentNode parentElement firstChild lastChild previousSibling nextSibling childNodes
  ownerDocument isConnected getRootNode() hasChildNodes() normalize() cloneNode(flag) isEqualNode(node) isSameNode(node) contains(node)
  compareDocumentPosition(node) lookupNamespaceURI(prefix) lookupPrefix(namespace) isDefaultNamespace(namespace) nodeValue=text textContent=text`;
const MUTATION = 'appendChild(node) insertBefore(node,child) replaceChild(node,child) removeChild(child) ';
const PARENT = `children firstElementChild lastElementChild childElementCount append(content,content) append(node) prepend(content)
  replaceChildren(content,content) querySelector(selector) querySelectorAll(selector)`;
const CHILD =
  'before(content,content) after(content,content) after(node) replaceWith(content,content) remove()';
const SEARCH =
  'getElementsByTagName(local) getElementsByTagName(name) getElementsByTagNameNS(namespace,local) getElementsByClassName(text)';
const DATA = `${CHILD} data length data=text substringData(number,number) appendData(text) insertData(number,text) deleteData(number,number)
  replaceData(number,number,text) nextElementSibling previousElementSibling`;
const TEXT = `${DATA} splitText(number) splitText(number) wholeText`;

const MEMBERS = {
  1: `${MUTATION.repeat(3)} ${PARENT} ${CHILD} ${SEARCH} tagName localName prefix namespaceURI attributes id id=text className className=text classList
    classList.add(token,token) classList.remove(token) classList.toggle(token,flag) classList.replace(token,token) classList.contains(token)
    getAttribute(name) getAttributeNS(namespace,local) getAttributeNames() hasAttribute(name) hasAttributeNS(namespace,local) hasAttributes()
    setAttribute(name,text) setAttributeNS(namespace,qualified,text) removeAttribute(name) removeAttributeNS(namespace,local)
    toggleAttribute(name,flag) getAttributeNode(name) getAttributeNodeNS(namespace,local) setAttributeNode(attr) setAttributeNodeNS(attr)
    removeAttributeNode(attr) attributes.item(number) attributes.getNamedItem(name) attributes.setNamedItem(attr) attributes.removeNamedItem(name)
    attributes.removeNamedItemNS(namespace,local) matches(selector) closest(selector) nextElementSibling previousElementSibling
    insertAdjacentElement(position,node) insertAdjacentText(position,text)`,
  2: 'name value value=text localName prefix namespaceURI ownerElement specified',
  3: `${MUTATION} ${TEXT}`,
  4: TEXT,
  7: `${DATA} target`,
  8: DATA,
  9: `${MUTATION} ${PARENT} ${SEARCH} documentElement doctype head body title title=text contentType getElementById(text) createElement(name)
    createElement(name) createElementNS(namespace,qualified) createTextNode(text) createComment(text) createCDATASection(text)
    createProcessingInstruction(name,text) createDocumentFragment() createAttribute(name) createAttributeNS(namespace,qualified)
    importNode(node,flag) adoptNode(node) implementation.createDocumentType(name,text,text) implementation.createDocument(namespace,qualified)`,
  10: `${MUTATION} ${CHILD} name publicId systemId`,
  11: `${MUTATION} ${PARENT} getElementById(text)`,
};
const MARKUP = 'innerHTML outerHTML innerHTML=markup outerHTML=markup insertAdjacentHTML(position,markup)';
const HTML_ONLY = 'content dataset dataset.aB dataset.newKey=text';

const RANGE = `${'setStart(node,offset) setEnd(node,offset) setStartBefore(node) setEndAfter(node) '.repeat(3)} setStartAfter(node)
  setEndBefore(node) collapse(flag) selectNode(node) selectNodeContents(node) compareBoundaryPoints(how,range)
  comparePoint(node,offset) isPointInRange(node,offset) intersectsNode(node) commonAncestorContainer collapsed toString()
  cloneRange() detach() createContextualFragment(markup) setStart(node) insertNode(text) deleteContents()
  ${'extractContents() cloneContents() insertNode(loose) surroundContents(loose) '.repeat(2)} insertNode(node) surroundContents(node)`;
const WALKER = `parentNode() firstChild() lastChild() previousSibling() nextSibling() previousNode() nextNode() nextNode()
  currentNode=node root whatToShow`;
const ITERATOR = 'nextNode() nextNode() nextNode() previousNode() detach() root whatToShow';

/** Filters that accept, reject, skip, throw, and change the tree. */
const FILTERS = [
  null,
  (node) => (node.nodeType === 1 ? 3 : 1),
  (node) => (/^(?:a|div)$/i.test(node.nodeName) ? 2 : 1),
  { acceptNode: (node) => 1 + (node.nodeName.length % 3) },
  (node) => (/^b$/i.test(node.nodeName) ? node.substringData(0) : true),
  (node) =>
    node.nodeType === 8 || /^b$/i.test(node.nodeName) ? (node.remove() ?? 1 + 2 * (node.nodeType % 2)) : 1,
];

const isNode = (value) => 'nodeType' in value;
const membersOfTool = (tool) => ('collapsed' in tool ? RANGE : 'currentNode' in tool ? WALKER : ITERATOR);

/** A call that makes or uses a range, a walker or an iterator. Those join `objects`, as nodes do. */
export function randomToolCall(objects: any[], { below, pick }) {
  const among = (test) => pick([...objects.keys()].filter((index) => test(objects[index])));
  const tool = among((object) => !isNode(object));
  const creates = tool === undefined || below(12) === 0;
  const members = creates
    ? 'createRange() createRange() createTreeWalker(node,show,filter) createNodeIterator(node,show,filter)'
    : membersOfTool(objects[tool]);
  const tests = {
    // Mostly in the document, or few ranges would span anything.
    node: (object) => isNode(object) && (below(6) === 0 || (object.isConnected && object.nodeType !== 2)),
    loose: (object) => isNode(object) && !object.parentNode && [1, 3, 11].includes(object.nodeType),
    range: (object) => 'collapsed' in object,
  };
  const argument = (kind) =>
    kind === 'filter'
      ? { filter: below(FILTERS.length) }
      : tests[kind]
        ? { node: among(tests[kind]) ?? 0 }
        : pick(CHOICES[kind]);
  return callOf(creates ? 0 : tool, pick(members.split(/\s+/)), argument);
}

function callOf(target, member, argument) {
  const [, path, form, kinds] = /^([\w.]+)([(=]?)([\w,]*)/.exec(member) as string[];
  return { target, path, form, args: kinds.split(',').filter(Boolean).map(argument) };
}

/** A call on one of `nodes`. An argument `{ node: index }` stands for another of them. */
export function randomCall(nodes: any[], { below, pick }) {
  const indexes = [...nodes.keys()].filter((index) => isNode(nodes[index]));
  const target = below(5) === 0 ? 0 : pick(indexes);
  const { nodeType, namespaceURI } = nodes[target];
  const extra = nodeType === 1 ? `${MARKUP} ${namespaceURI === XHTML ? HTML_ONLY : ''}` : '';
  const member = pick((below(4) === 0 ? NODE : `${MEMBERS[nodeType]} ${extra}`).trim().split(/\s+/));
  // Level 3 gives an attribute children, and in SVG className is no string.
  const isDropped =
    nodeType === 2
      ? /Child|childNodes/.test(member)
      : /svg$/.test(namespaceURI) && member.startsWith('className');
  if (isDropped) return randomCall(nodes, { below, pick });
  const among = (test) => ({ node: pick(indexes.filter((index) => test(nodes[index]))) ?? pick(indexes) });
  const argument = (kind) => {
    if (kind === 'child' && below(5) > 0) return among((node) => node.parentNode === nodes[target]);
    if (kind === 'attr') return among((node) => node.nodeType === 2);
    if (kind === 'content' && below(2)) return pick(CHOICES.text);
    return CHOICES[kind] ? pick(CHOICES[kind]) : { node: pick(indexes) };
  };
  return callOf(target, member, argument);
}

/** Makes a call, and describes what came of it. A node that is new to `nodes` joins them. */
export function perform(nodes: any[], { target, path, form, args }) {
  const describe = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if (isNode(value) || 'collapsed' in value || 'whatToShow' in value) {
      return `#${nodes.includes(value) ? nodes.indexOf(value) : nodes.push(value) - 1}`;
    }
    return 'length' in value ? Array.from(value, describe) : { ...value };
  };
  const steps = path.split('.');
  const name = steps.pop();
  const owner = steps.reduce((object, step) => object[step], nodes[target]);
  const values = args.map((value) =>
    value?.filter >= 0 ? FILTERS[value.filter] : value?.node === undefined ? value : nodes[value.node],
  );
  try {
    if (form === '=') owner[name] = values[0];
    return describe(form === '(' ? owner[name](...values) : owner[name]);
  } catch (error) {
    return `throws ${(error as Error).name}`;
  }
}

export function nodesIn(root): any[] {
  const parts =
    root.nodeType === 2
      ? []
      : [...(root.attributes ?? []), ...(root.content?.nodeType ? [root.content] : []), ...root.childNodes];
  return [root, ...parts.flatMap(nodesIn)];
}
