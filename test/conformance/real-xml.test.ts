import { readFileSync } from 'node:fs';
import * as P from 'persistent-dom';
import { describe, expect, it } from 'vitest';
import { cases } from '../support/cases.js';
import { randomEdit } from '../support/edits.js';
import { viaJson } from '../support/helpers.js';
import { randomness } from '../support/random.js';
import { checkedStore } from '../support/store.js';
import { inCorpora, realXmlFiles, withData } from './corpora.js';

withData(['real'], () => {
  describe.each(realXmlFiles())('%s', (name) => {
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

    it('is undone and redone through stored edits', () => {
      const steps = cases(100);
      const random = randomness(name.length);
      let history = P.createHistory(doc, { limit: steps });
      while (history.past.length < steps) {
        history = P.commit(history, P.diff(history.present, randomEdit(history.present, random)));
      }
      const undone = P.jump(P.unpack<typeof history>(viaJson(P.pack(history))), -steps);
      expect(P.serializeXml(undone.present) === source).toBe(true);
      expect(P.serializeXml(P.jump(undone, steps).present) === P.serializeXml(history.present)).toBe(true);
    });
  });

  it('saves the Shift_JIS file as it came', () => {
    const bytes = readFileSync(inCorpora('real/shiftjis-aozora.xhtml'));
    expect(bytes.equals(P.encodeXml(P.parseXml(bytes), { encoding: 'Shift_JIS' }))).toBe(true);
  });

  it('lets Redux Toolkit check edits of the Vulkan file without a warning', () => {
    const { store, complaints, actions } = checkedStore(
      P.parseXml(readFileSync(inCorpora('real/large-vulkan-registry.xml'))),
    );
    const random = randomness(1);
    while (store.getState().doc.past.length < Math.min(cases(40), store.getState().doc.limit))
      store.dispatch(actions.change(random.below(2 ** 30)));
    expect(complaints()).toEqual([]);
    store.dispatch(actions.spoil());
    expect(complaints()).toEqual([expect.stringContaining('other.callback')]);
  });
});
