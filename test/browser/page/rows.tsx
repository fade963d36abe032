import * as P from 'persistent-dom';
import { useKeyedChildren } from 'persistent-dom/react';
import { memo, StrictMode, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

const [rendered, mounted] = [new Set<any>(), new Set<any>()];

const Row = memo(({ node, getPath }: any) => {
  rendered.add(getPath);
  useLayoutEffect(() => void mounted.add(getPath), [getPath]);
  const rows = useKeyedChildren(node, getPath).filter((row) => P.isElement(row.node));
  return (
    <li>
      {rows.length === 0 && (
        <input
          readOnly
          value={P.textContent(node) ?? ''}
          onClick={({ target }: any) => Object.assign(target, { path: getPath() })}
        />
      )}
      <ul>
        {rows.map(({ key, ...row }) => (
          <Row key={key} {...row} />
        ))}
      </ul>
    </li>
  );
});

/** Makes changes to a feed, and gives for each the rows that rendered and mounted, and where the focused row is. */
export function run(source: string) {
  const root = createRoot(document.body.appendChild(document.createElement('ul')));
  const atTop = () => [];
  let history = P.createHistory(P.parseXml(source));
  const show = (next) => {
    history = next;
    rendered.clear();
    mounted.clear();
    flushSync(() =>
      root.render(
        <StrictMode>
          <Row node={history.present} getPath={atTop} />
        </StrictMode>,
      ),
    );
    const focused: any = document.activeElement;
    focused.click();
    // StrictMode renders a new row twice, and may throw the first away.
    const names = (rows) =>
      [...rows].flatMap((getPath) => (getPath() ? P.nodeName(P.nodeAt(history.present, getPath())) : []));
    return {
      rendered: names(rendered),
      mounted: names(mounted),
      focus: focused.path && P.textContent(P.nodeAt(history.present, focused.path)),
    };
  };
  const change = (after) => show(P.commit(history, P.diff(history.present, after)));
  const inDraft = (recipe) => change(P.edit(history.present, recipe));

  const first = show(history);
  const title = P.textContent(P.select(history.present, 'item > title')[3].node);
  [...document.querySelectorAll('input')].find(({ value }) => value === title)?.focus();
  const item = (doc, index) => doc.querySelectorAll('item')[index];
  return {
    rows: first.mounted.length,
    title,
    keystroke: inDraft((doc) => item(doc, 3).querySelector('title').firstChild.appendData('!')),
    insertion: inDraft((doc) =>
      doc.querySelector('channel').prepend(P.element('item', {}, P.element('title', {}, 'New'))),
    ),
    forward: inDraft((doc) => item(doc, 9).after(item(doc, 4))),
    back: inDraft((doc) => item(doc, 0).before(item(doc, 9))),
    undone: show(P.jump(history, -2)),
    reloaded: show(P.unpack(JSON.stringify(P.pack(history)))),
  };
}
