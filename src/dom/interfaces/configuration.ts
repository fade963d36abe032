/** `normalizeDocument` on a draft, with its DOMConfiguration and DOMError. */

import {
  type Finding,
  Normalizer,
  SEVERITY_ERROR,
  SEVERITY_FATAL_ERROR,
  SEVERITY_WARNING,
} from '../../changes/normalize/normalizer.js';
import { PARAMETER_NAMES, Parameters } from '../../changes/normalize/parameters.js';
import type { Working } from '../../core/working/working.js';
import { toText } from '../algorithms/conversions.js';
import type { Handle } from '../algorithms/handle.js';
import { defineList, IndexedList, ListSource } from './indexed.js';
import type { DraftNode } from './node.js';
import { defineInterface } from './web-idl.js';

/** The DOM's DOMError. A tree has no lines, so its location is only a node. */
export interface DraftError {
  readonly SEVERITY_WARNING: 1;
  readonly SEVERITY_ERROR: 2;
  readonly SEVERITY_FATAL_ERROR: 3;
  readonly severity: 1 | 2 | 3;
  readonly type: string;
  readonly message: string;
  readonly relatedData: DraftNode;
  readonly relatedException: null;
  readonly location: {
    readonly relatedNode: DraftNode;
    readonly uri: null;
    readonly lineNumber: -1;
    readonly columnNumber: -1;
    readonly byteOffset: -1;
    readonly utf16Offset: -1;
  };
}

/** The items of `parameterNames`. */
class ParameterSource extends ListSource<string> {
  readonly length = PARAMETER_NAMES.length;

  at(index: number): string | null {
    return PARAMETER_NAMES[index] ?? null;
  }
}

/** The DOM's DOMStringList, of the names of the parameters. */
export class ParameterNames extends IndexedList<string> {
  contains(name: string): boolean {
    return PARAMETER_NAMES.includes(name);
  }
}
defineList(ParameterNames, 'DOMStringList');

function parametersOf(document: Handle): Parameters<unknown> {
  document.parameters ??= new Parameters();
  return document.parameters;
}

/** The DOM's DOMConfiguration. */
export class DraftConfiguration {
  readonly parameterNames = new ParameterNames(new ParameterSource());
  readonly #parameters: Parameters<unknown>;

  constructor(document: Handle) {
    this.#parameters = parametersOf(document);
  }

  getParameter(name: string): unknown {
    return this.#parameters.get(toText(name));
  }

  setParameter(name: string, value: unknown): void {
    this.#parameters.set(toText(name), value);
  }

  canSetParameter(name: string, value: unknown): boolean {
    return this.#parameters.canSet(toText(name), value);
  }
}

defineInterface(DraftConfiguration, 'DOMConfiguration');

function toError(document: Handle, { node, ...finding }: Finding): DraftError {
  const relatedNode = handleBelow(document, node).draftNode as DraftNode;
  const location = {
    relatedNode,
    uri: null,
    lineNumber: -1,
    columnNumber: -1,
    byteOffset: -1,
    utf16Offset: -1,
  } as const;
  return {
    SEVERITY_WARNING,
    SEVERITY_ERROR,
    SEVERITY_FATAL_ERROR,
    ...finding,
    relatedData: relatedNode,
    relatedException: null,
    location,
  };
}

/**
 * The handle of a node anywhere in a document. Handles are made from the top down, since a node inside a template
 * gets its owner from the template's content, and not from the document.
 */
function handleBelow(document: Handle, node: Working): Handle {
  const unknown: Working[] = [];
  let at = node;
  for (; !at.attachment && at.parent; at = at.parent) unknown.push(at);
  return unknown.reduceRight((handle, part) => handle.handleOf(part), document.handleOf(at));
}

export function normalizeDraft(document: Handle): void {
  const parameters = parametersOf(document);
  new Normalizer(document.edit(), document.working, {
    flags: parameters.flags,
    schema: parameters.schema,
    hasHandler: parameters.hasHandler,
    useTypes: (types) => {
      parameters.attributeTypes = types;
    },
    report: (finding) => parameters.report(() => toError(document, finding)),
    isLevel1: (node) => (node.attachment as Handle | null)?.isLevel1 ?? false,
  }).run();
}
