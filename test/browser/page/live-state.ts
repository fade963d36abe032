import * as P from 'persistent-dom';

const first = (markup) => P.parseHtmlFragment(markup).childNodes[0];

/** The state of a page after each of: an attribute removed, that undone, and all attributes reordered. */
function throughAttributeChanges() {
  const before = first(
    '<div><p class=a tabindex=0></p><input class=a type=text value=v><canvas class=a width=2 height=2></canvas></div>',
  );
  const live = document.body.appendChild(P.toDom(before, document)) as HTMLElement;
  const [p, input, canvas] = live.children as any;
  input.value = 'typed';
  canvas.getContext('2d').fillRect(0, 0, 2, 2);
  p.focus();
  const versions = [
    before,
    P.updateAll(before, '.a', (node) => P.removeAttribute(node, 'class')),
    before,
    P.updateAll(before, '.a', (node) => ({ ...node, attributes: node.attributes.toReversed() })),
  ];
  return versions.slice(1).map((after, index) => {
    P.patchDom(live, versions[index], after);
    // A browser takes the focus from an element that can't have it when it next lays out the page.
    void live.offsetHeight;
    return [
      p.className,
      document.activeElement === p,
      input.value,
      canvas.getContext('2d').getImageData(0, 0, 1, 1).data[3],
    ];
  });
}

function withHiddenMembers() {
  const names =
    'prefix attributes firstChild nextSibling childNodes nodeType appendChild insertBefore localName cloneNode ownerDocument';
  const form = first(
    `<form k=v>${names
      .split(' ')
      .map((name) => `<input name=${name}>`)
      .join('')}</form>`,
  ) as P.ElementNode;
  const after = P.setAttribute(P.appendChild(form, 'more'), 'n', '1');
  return P.isEqualNode(P.fromDom(P.patchDom(P.toDom(form, document), form, after)), after);
}

export function run() {
  const live = (markup): any => P.toDom(first(markup), document);
  return {
    states: throughAttributeChanges(),
    seesThroughNames: withHiddenMembers(),
    asParsed: [
      live('<input type=range value=400 min=0 max=500>').value,
      live('<input type=range max=500>').value,
      live('<video muted>').muted,
    ],
    svgName: live('<svg><feDropShadow/></svg>').firstChild.localName,
  };
}
