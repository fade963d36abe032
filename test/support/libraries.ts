import { Readability } from '@mozilla/readability';
import createPurifier from 'dompurify';
import { JSDOM } from 'jsdom';
import { parseHtml } from 'persistent-dom';
import { createWindow } from 'persistent-dom/window';

const url = 'https://example.org/articles/page.html';

/** What some DOM code gives on a draft, and on jsdom. */
export function onBoth(html: string, code: (document: any, window: any) => unknown): any[] {
  const windows = [createWindow(parseHtml(html, { documentURI: url })), new JSDOM(html, { url }).window];
  return windows.map((window) => code(window.document, window));
}

/** The standard and Chromium escape < and > in an attribute, as we do. jsdom 26 doesn't yet. */
const escapeValues = (html) =>
  html?.replace(/<[a-z](?:"[^"]*"|[^">])*>/gi, (tag) =>
    tag.replace(/"[^"]*"/g, (value) => value.replaceAll('<', '&lt;').replaceAll('>', '&gt;')),
  );

/** DOMPurify's results for a string, under several settings, and for the body in place. */
export function purify(html: string, window) {
  const purifier = createPurifier(window);
  const settings = [{}, { WHOLE_DOCUMENT: true }, { SAFE_FOR_TEMPLATES: true, USE_PROFILES: { html: true } }];
  const results = settings.map((options) => purifier.sanitize(html, options));
  purifier.sanitize(window.document.body, { IN_PLACE: true });
  return [...results, window.document.body.innerHTML].map(escapeValues);
}

export function readArticle(document) {
  const article = new Readability(document).parse();
  return article && { ...article, content: escapeValues(article.content) };
}
