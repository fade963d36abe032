import { Readability } from '@mozilla/readability';
import { JSDOM } from 'jsdom';
import { createDraft, parseHtml } from 'persistent-dom';

const url = 'https://example.org/articles/page.html';

/** What some DOM code gives on a draft, and on jsdom. */
export function onBoth(html: string, code: (document: any) => unknown) {
  return [
    code(createDraft(parseHtml(html, { documentURI: url }))),
    code(new JSDOM(html, { url }).window.document),
  ];
}

export const readArticle = (document) => new Readability(document).parse();
