import * as P from 'persistent-dom';
import { expect, it } from 'vitest';
import { check, documents } from '../../support/arbitraries.js';
import { LARGE } from '../../support/cases.js';
import { errorOf, expectError } from '../../support/helpers.js';

const sourceAt = (text, root, path) => {
  const { start, end } = P.locate(root, path);
  return text.slice(start.offset, end.offset);
};

it('finds nodes and attributes in an XML file, and counts as ParseError does', () => {
  const text =
    '\uFEFF<?xml version="1.0"?>\r\n<!DOCTYPE r [<!ATTLIST b d CDATA "v">]>\r\n<r>\r\n😀<b  k = \'1\'/>&amp;</r>\r\n';
  const doc = P.parseXml(text);
  expect(
    [[], [1, 0], [1, 1], [1, 1, '@0'], [1, 1, '@1'], [1, 2]].map((path) => sourceAt(text, doc, path)),
  ).toEqual([text, '\r\n😀', "<b  k = '1'/>", "k = '1'", "<b  k = '1'/>", '&amp;']);
  const { line, column } = errorOf(() => P.parseXml(text.replace('<b', '< b')));
  expect(P.locate(doc, [1, 1]).start).toEqual({ offset: text.indexOf('<b'), line, column });
  expect(['<?', 'k =', '/>', 'amp', 'none'].map((part) => P.pathAtOffset(doc, text.indexOf(part)))).toEqual([
    [],
    [1, 1, '@0'],
    [1, 1],
    [1, 2],
    null,
  ]);
  expectError(() => P.locate(doc, [9]), 'NotFoundError');
});

it('finds them in an HTML page', () => {
  const text =
    '<!doctype html>\n<style>a{}</style><body>\n<p id=a>b<template><i>c</i></template></p>\n</body>\n';
  const page = P.parseHtml(text, { spelling: true });
  const paths = [
    [1, 0, 0, 0],
    [1, 1, 1, '@0'],
    [1, 1, 1, 1, 'content', 0],
    [1, 1, 2],
  ];
  expect(paths.map((path) => sourceAt(text, page, path))).toEqual(['a{}', 'id=a', '<i>c</i>', '\n']);
  expect(paths.map((path: any) => P.pathAtOffset(page, P.locate(page, path).start.offset))).toEqual(paths);
});

it('has pathAtOffset as the inverse of locate, in any tree', () => {
  check(documents, (doc) => {
    for (const cursor of [...P.walk(doc)].filter(({ node }) => node.nodeType === 1 || node.nodeType === 8)) {
      const { start } = P.locate(doc, P.pathOf(cursor));
      expect(P.pathAtOffset(doc, start.offset)).toEqual(P.pathOf(cursor));
    }
  });
});

it('locates each of many nodes on one line', () => {
  const root = P.element(
    'r',
    {},
    Array.from({ length: LARGE }, () => P.element('a', {}, '😀')),
  );
  expect(root.childNodes.every((_, index) => P.locate(root, [index]).start.column === 4 + 8 * index)).toBe(
    true,
  );
});
