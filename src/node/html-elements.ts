/** The sets of elements that HTML's syntax treats alike. */

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

export const FORMATTING = /* @__PURE__ */ names('a b big code em font i nobr s small strike strong tt u');

export const VOID = /* @__PURE__ */ names(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);

export const RAW_TEXT = /* @__PURE__ */ names('script style xmp iframe noembed noframes plaintext');

export const ESCAPABLE_TEXT = /* @__PURE__ */ names('textarea title');

export const DROPS_NEWLINE = /* @__PURE__ */ names('pre textarea listing');
