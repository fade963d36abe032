import { readdirSync, readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { randomEdit } from '../support/edits.js';
import { viaJson } from '../support/helpers.js';
import { bothReadings, editPage } from '../support/html-edits.js';
import { onBoth, purify, readArticle } from '../support/libraries.js';
import { randomness } from '../support/random.js';
import { checkedStore } from '../support/store.js';
import { inCorpora } from './corpora.js';

const files = readdirSync(inCorpora('real')).filter((name) => name.includes('.') && !name.endsWith('.tsv'));

describe.each(files.filter((name) => !name.endsWith('.html')))('%s', (name) => {
  const bytes = readFileSync(inCorpora('real', name));
  const doc = P.parseXml(bytes);
  const source = new TextDecoder(doc.inputEncoding as string, { ignoreBOM: true }).decode(bytes, {
    stream: true,
  });

  it('comes back identical', () => {
    expect(P.serializeXml(doc) === source).toBe(true);
    expect(P.serializeXml(P.fromJSON(viaJson(doc))) === source).toBe(true);
    if (/shift_jis/i.test(doc.inputEncoding as string)) {
      expect(P.isEqualNode(P.parseXml(P.encodeXml(doc)), doc)).toBe(true);
    } else {
      expect(bytes.equals(P.encodeXml(doc))).toBe(true);
    }
    expect(P.checkRoundTrip(doc)).toEqual([]);
  });

  it('changes only in the attribute that is set', () => {
    const last = P.select(doc, '*').at(-1) as P.Cursor;
    const edited = P.serializeXml(
      P.updateAt(doc, P.pathOf(last), (node: P.ElementNode) => P.setAttribute(node, 'probe', 'new')),
    );
    expect(edited.split(' probe="new"').length).toBe(2);
    expect(edited.replace(' probe="new"', '') === source).toBe(true);
  });

  it('is undone and redone through 500 stored edits', () => {
    const random = randomness(name.length);
    let history = P.createHistory(doc);
    while (history.past.length < 500) {
      history = P.commit(history, P.diff(history.present, randomEdit(history.present, random)));
    }
    const undone = P.jump(P.unpack<typeof history>(viaJson(P.pack(history))), -500);
    expect(P.serializeXml(undone.present) === source).toBe(true);
    expect(P.serializeXml(P.jump(undone, 500).present) === P.serializeXml(history.present)).toBe(true);
  });
});

it.each(files.filter((name) => name.endsWith('.html')))('%s reads back as the same tree', (name) => {
  const doc = P.parseHtml(readFileSync(inCorpora('real', name)));
  expect(P.isEqualNode(P.parseHtml(P.serializeHtml(doc, { doctypeIds: true })), doc)).toBe(true);
  expect(P.checkRoundTrip(doc, { doctypeIds: true })).toEqual([]);
});

it.each(files.filter((name) => name.endsWith('.html')))(
  '%s gives @mozilla/readability what jsdom gives it',
  (name) => {
    const [ours, theirs] = onBoth(readFileSync(inCorpora('real', name), 'utf8'), readArticle);
    expect(JSON.stringify(ours) === JSON.stringify(theirs)).toBe(true);
    expect(ours).not.toBe(null);
  },
);

it('lets Redux Toolkit check 200 edits of the Vulkan file without a warning', () => {
  const { store, complaints, actions } = checkedStore(
    P.parseXml(readFileSync(inCorpora('real/large-vulkan-registry.xml'))),
  );
  const random = randomness(1);
  while (store.getState().doc.past.length < 200) store.dispatch(actions.change(random.below(2 ** 30)));
  expect(complaints()).toEqual([]);
  store.dispatch(actions.spoil());
  expect(complaints()).toEqual([expect.stringContaining('other.callback')]);
});

it.each(files.filter((name) => name.endsWith('.html')))('%s gives DOMPurify what jsdom gives it', (name) => {
  const html = readFileSync(inCorpora('real', name), 'utf8');
  const [ours, theirs] = onBoth(html, (_, window) => purify(html, window));
  expect(ours.map((result, index) => result === theirs[index] && result.length > 1000)).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

describe.each(files.filter((name) => name.endsWith('.html')))('%s, parsed with its spelling,', (name) => {
  const bytes = readFileSync(inCorpora('real', name));
  const page = P.parseHtml(bytes, { spelling: true });
  const source = bytes.toString();
  const tries = bytes.length > 1e6 ? 6 : 40;

  it('comes back byte for byte', () => {
    expect(bytes.equals(P.encodeHtml(page))).toBe(true);
  });

  it('changes only the attribute or text that is edited', () => {
    const { pick } = randomness(1);
    const cursors = [...P.walk(page)];
    const texts = cursors.filter(({ node }) => P.isText(node) && node.data.trim()).map(P.pathOf);
    const attributes = cursors
      .filter(({ node }: any) => node.attributes?.length)
      .map((cursor) => [...P.pathOf(cursor), '@0']);
    for (let count = 0; count < tries; count++) {
      const path: any = pick(count % 2 ? texts : attributes);
      const { start, end } = P.locate(page, path);
      const saved = P.serializeHtml(
        P.updateAt(page, path, (node) => P.setNodeValue(node, `x${P.nodeValue(node)}`)),
      );
      const [head, tail] = [source.slice(0, start.offset), source.slice(end.offset)];
      expect([saved.startsWith(head), saved.endsWith(tail), saved.length - source.length <= 4]).toEqual([
        true,
        true,
        true,
      ]);
    }
  });

  it('reads back as it would without hints, after random edits', () => {
    for (let seed = 0; seed < tries; seed++)
      expect(new Set(bothReadings(editPage(page, seed)) ?? ['']).size, `seed ${seed}`).toBe(1);
  });
});

it('saves the Shift_JIS file as it came', () => {
  const bytes = readFileSync(inCorpora('real/shiftjis-aozora.xhtml'));
  expect(bytes.equals(P.encodeXml(P.parseXml(bytes), { encoding: 'Shift_JIS' }))).toBe(true);
});
