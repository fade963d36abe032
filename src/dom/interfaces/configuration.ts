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
  /** The `severity` of something harmless, such as a CDATA section that was split. */
  readonly SEVERITY_WARNING: 1;
  /** The `severity` of a fault in the tree, such as a character that XML can't hold. */
  readonly SEVERITY_ERROR: 2;
  /** Level 3's highest `severity`, which no error here has. */
  readonly SEVERITY_FATAL_ERROR: 3;
  /** 1 for a warning and 2 for an error. */
  readonly severity: 1 | 2 | 3;
  /** Level 3's name for it, such as `wf-invalid-character`. */
  readonly type: string;
  /** What is wrong, for a person to read. A program should look at `type`. */
  readonly message: string;
  /** The node that it is about. */
  readonly relatedData: DraftNode;
  /** Always `null`: no exception is behind these errors. */
  readonly relatedException: null;
  /** The DOM's DOMLocator, in which only `relatedNode` is known. */
  readonly location: {
    /** The same node as `relatedData`. */
    readonly relatedNode: DraftNode;
    /** Never known. */
    readonly uri: null;
    /** Never known. `locate` finds a node's line in the saved text. */
    readonly lineNumber: -1;
    /** Never known. */
    readonly columnNumber: -1;
    /** Never known. */
    readonly byteOffset: -1;
    /** Never known. */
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
  /** Whether a parameter has this name, in lower case. */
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
  /** The names of all parameters, also of those that can't be changed. */
  readonly parameterNames = new ParameterNames(new ParameterSource());
  readonly #parameters: Parameters<unknown>;

  constructor(document: Handle) {
    this.#parameters = parametersOf(document);
  }

  /** A parameter's value. Throws a `NotFoundError` for an unknown name. */
  getParameter(name: string): unknown {
    return this.#parameters.get(toText(name));
  }

  /** Throws a `NotFoundError` for an unknown name, and a `NotSupportedError` for a value that it can't have. */
  setParameter(name: string, value: unknown): void {
    this.#parameters.set(toText(name), value);
  }

  /** Whether `setParameter` would take this name and value. */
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
