// Shows markup with `Markup` and with `innerHTML`, and tells how the two differ.
import { parseHtml, parseHtmlFragment, parseXml } from 'persistent-dom';
import { Markup } from 'persistent-dom/react';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';

export interface Case {
  source: string;
  /** How the source is read. The default is as a fragment of HTML. */
  as?: 'page' | 'body' | 'xml';
  /** The HTML that it must look like, if that isn't the source. */
  like?: string;
  /** The tags that go through a component which passes on its props. */
  through?: string[];
  /** The HTML that is shown first, for an update. */
  before?: string;
  /** Whether the server's HTML must be right too, before it is hydrated. */
  onServer?: boolean;
  /** Whether it need only leave the root standing and the page around alone. HTML can't spell every tree. */
  anyhow?: boolean;
  /** Whether it is only shown on the client. */
  clientOnly?: boolean;
  /** Whether React must have nothing to warn of. */
  quiet?: boolean;
}

const TABLE_PARTS = /^(?:table|thead|tbody|tfoot|tr|colgroup)$/;
const STATE = ['value', 'checked', 'selected', 'hidden', 'draggable'];

/** A line for each element, attribute, style, state of a control and run of text. */
function describe(parent: Element, lines: string[] = []): string[] {
  let text = '';
  const endText = () => {
    if (TABLE_PARTS.test(parent.localName) ? text.trim() : text) lines.push(JSON.stringify(text));
    text = '';
  };
  for (const child of parent.childNodes) {
    if (child instanceof Text) text += child.data;
    if (!(child instanceof Element)) continue;
    endText();
    // A form's fields can hide its `style`.
    const { style } = (child.localName === 'form' ? child.cloneNode() : child) as HTMLElement;
    const declarations = [...style].map(
      (name) => `${name}:${style.getPropertyValue(name)}${style.getPropertyPriority(name)}`,
    );
    const attributes = [...child.attributes]
      .filter(({ name }) => name !== 'style')
      .map(
        ({ name, value, namespaceURI }) => `${name}${namespaceURI?.endsWith('xlink') ? '*' : ''}=${value}`,
      );
    const state = STATE.filter((name) => name in child).map((name) => `.${name}=${child[name]}`);
    lines.push(
      `<${child.localName} ${child.namespaceURI}`,
      ...attributes.sort(),
      ...declarations.sort(),
      ...state,
    );
    if (child.localName !== 'noscript') describe(child, lines);
    lines.push('>');
  }
  endText();
  return lines;
}

function treeOf({ source, as }: Case) {
  if (as === 'xml') return parseXml(source);
  if (!as) return parseHtmlFragment(source);
  const page: any = parseHtml(source);
  return as === 'page'
    ? page
    : page.childNodes
        .find((node) => node.nodeType === 1)
        .childNodes.findLast((node) => node.localName === 'body');
}

function expectedOf({ source, as, like }: Case): string[] {
  if (as === 'body') return describe(new DOMParser().parseFromString(like ?? source, 'text/html').body);
  const holder = document.createElement('div');
  holder.innerHTML = like ?? source;
  return describe(holder);
}

const passOn = (tag: string) => (props) => createElement(tag, props.attributes, props.children);
const outside = () =>
  [document.title, document.baseURI, document.head.innerHTML, document.body.childNodes.length]
    .concat(
      [document.documentElement, document.body].map((element) => (element.cloneNode() as Element).outerHTML),
    )
    .join();

/** The first fault of a case in one mode. */
async function faultOf(subject: Case, mode: 'client' | 'hydrated'): Promise<string | undefined> {
  const components = Object.fromEntries((subject.through ?? []).map((tag) => [tag, passOn(tag)]));
  const faults: string[] = [];
  let committed = () => {};
  const done = new Promise<void>((resolve) => {
    committed = resolve;
  });
  const app = (node) =>
    createElement('main', { ref: () => void committed() }, createElement(Markup, { node, components }));
  const compare = (when: string) => {
    const main = container.querySelector('main');
    if (!main) return faults.push('the root is empty');
    if (subject.anyhow) return true;
    const [shown, expected] = [describe(main), expectedOf(subject)];
    const at = [...expected, undefined].findIndex((line, index) => line !== shown[index]);
    return at < 0 || faults.push(`${when}: ${shown[at]}, not ${expected[at]}`);
  };
  const onError = (error) => {
    faults.push(String(error).slice(0, 200));
    committed();
  };
  const options = { onRecoverableError: subject.anyhow ? () => {} : onError, onUncaughtError: onError };
  const container = document.body.appendChild(document.createElement('div'));
  // Layout would only take time.
  container.hidden = true;
  const [host, { error }] = [outside(), console];
  console.error = (...parts) => subject.quiet && faults.push(parts.join(' ').slice(0, 200));
  window.onerror = subject.anyhow ? null : onError;
  let root: ReturnType<typeof createRoot> | undefined;
  try {
    const first = app(subject.before === undefined ? treeOf(subject) : parseHtmlFragment(subject.before));
    if (mode === 'client') {
      root = createRoot(container, options);
      flushSync(() => root?.render(first));
    } else {
      container.innerHTML = renderToString(first);
      if (subject.onServer) compare('on the server');
      root = hydrateRoot(container, first, options);
      await done;
    }
    if (subject.before !== undefined) flushSync(() => root?.render(app(treeOf(subject))));
    compare('shown');
    if (outside() !== host) faults.push('the page around has changed');
    root.unmount();
  } catch (thrown) {
    onError(thrown);
  } finally {
    console.error = error;
    container.remove();
  }
  return faults.length > 0 ? `${mode}: ${faults[0]}` : undefined;
}

customElements.define(
  'my-field',
  class extends HTMLElement {
    get form() {
      return null;
    }
  },
);

export async function run(subjects: Case[]) {
  document.title = 'Host';
  document.documentElement.lang = 'en';
  const faults: (string | undefined)[] = [];
  for (const subject of subjects)
    faults.push(
      (await faultOf(subject, 'client')) ??
        (subject.clientOnly ? undefined : await faultOf(subject, 'hydrated')),
    );
  return faults;
}
