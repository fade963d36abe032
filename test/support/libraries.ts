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

export function readArticle(document) {
  const article = new Readability(document).parse();
  // The standard and Chromium escape < and > in an attribute, as we do. jsdom 26 doesn't yet.
  const escapeValue = (value) => value.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return article && { ...article, content: article.content?.replace(/(?<=<[^>]*=)"[^"]*"/g, escapeValue) };
}
