import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as P from 'persistent-dom';
import { compileDtd, validate } from 'persistent-dom/validate';
import { expect, it } from 'vitest';
import { inCorpora, withData } from './corpora.js';

withData(['schemas'], () => {
  const urlOf = (name) => pathToFileURL(inCorpora('schemas/docbook4', name));
  const resolveEntity = ({ systemId, baseURI }) => readFileSync(new URL(systemId, baseURI));
  const [article, dtd] = [urlOf('docbook4-usage.xml'), urlOf('schema/docbookx.dtd')];

  it.each([{}, { resolveEntity }, { resolveEntity, entityReferences: 'keep' as const }])(
    'finds a DocBook 4 article valid, and then one mistake in it, when parsed with %o',
    (options) => {
      const doc = P.parseXml(readFileSync(article), { documentURI: article.href, ...options });
      const path = P.pathOf(P.select(doc, 'para')[0]);
      const edited = P.updateAt(doc, path, (para: P.ElementNode) =>
        P.insertBefore(para, P.element('chaptr'), 0),
      );
      const bare = compileDtd(readFileSync(dtd), { documentURI: dtd.href, resolveEntity });
      for (const schema of [compileDtd(doc, { resolveEntity }), bare]) {
        expect(validate(doc, schema)).toEqual([]);
        expect(validate(edited, schema).map((error) => error.path)).toEqual([[...path, 0]]);
      }
    },
  );
});
