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

/** A call on one of `nodes`. An argument `{ node: index }` stands for another of them. */
export function randomCall(nodes: any[], { below, pick }) {
  const target = below(5) === 0 ? 0 : below(nodes.length);
  const { nodeType, namespaceURI } = nodes[target];
  const extra = nodeType === 1 ? `${MARKUP} ${namespaceURI === XHTML ? HTML_ONLY : ''}` : '';
  const member = pick((below(4) === 0 ? NODE : `${MEMBERS[nodeType]} ${extra}`).trim().split(/\s+/));
  // Level 3 gives an attribute children, and in SVG className is no string.
  const isDropped =
    nodeType === 2
      ? /Child|childNodes/.test(member)
      : /svg$/.test(namespaceURI) && member.startsWith('className');
  if (isDropped) return randomCall(nodes, { below, pick });
  const [, path, form, kinds] = /^([\w.]+)([(=]?)([\w,]*)/.exec(member) as string[];
  const among = (test) => ({
    node: pick([...nodes.keys()].filter((index) => test(nodes[index]))) ?? below(nodes.length),
  });
  const argument = (kind) => {
    if (kind === 'child' && below(5) > 0) return among((node) => node.parentNode === nodes[target]);
    if (kind === 'attr') return among((node) => node.nodeType === 2);
    if (kind === 'content' && below(2)) return pick(CHOICES.text);
    return CHOICES[kind] ? pick(CHOICES[kind]) : { node: below(nodes.length) };
  };
  return { target, path, form, args: kinds.split(',').filter(Boolean).map(argument) };
}

/** Makes a call, and describes what came of it. A node that is new to `nodes` joins them. */
export function perform(nodes: any[], { target, path, form, args }) {
  const describe = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    if ('nodeType' in value) {
      return `#${nodes.includes(value) ? nodes.indexOf(value) : nodes.push(value) - 1}`;
    }
    return 'length' in value ? Array.from(value, describe) : { ...value };
  };
  const steps = path.split('.');
  const name = steps.pop();
  const owner = steps.reduce((object, step) => object[step], nodes[target]);
  const values = args.map((value) => (value?.node === undefined ? value : nodes[value.node]));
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
