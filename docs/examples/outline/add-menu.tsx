// What the schema allows in and after the selected element.

import type { UnknownAction } from '@reduxjs/toolkit';
import { type DocumentNode, type ElementNode, elementNS, nodeAt, type Path } from 'persistent-dom';
import { allowedAttributes, allowedElements, allowedValues, type Schema } from 'persistent-dom/validate';
import { useDispatch, useSelector } from 'react-redux';
import { schemaFor } from './schemas.js';
import { addAttribute, insert, isIndentation, type State, write } from './store.js';

interface Group {
  label: string;
  choices: { name: string; action: () => UnknownAction }[];
}

/** A wildcard has no name to offer. */
const isNamed = ({ localName }: { localName: string | null }) => localName !== '*';

function groupsFor(doc: DocumentNode, path: Path, schema: Schema): Group[] {
  const { attributes, childNodes } = nodeAt(doc, path) as ElementNode;
  const elements = (label: string, parent: Path, offset: number): Group => ({
    label,
    choices: allowedElements(doc, { path: parent, offset }, schema)
      .filter(isNamed)
      .map(({ namespaceURI, nodeName }) => ({
        name: nodeName,
        action: () => insert({ path: [...parent, offset], node: elementNS(namespaceURI, nodeName) }),
      })),
  });
  const valuesOf = (name: string) => allowedValues(doc, path, name, schema).values;
  const newAttributes = allowedAttributes(doc, path, schema)
    .filter(isNamed)
    .map(({ namespaceURI, nodeName, required }) => ({
      name: required ? `${nodeName} (required)` : nodeName,
      action: () => addAttribute({ path, namespaceURI, nodeName, value: valuesOf(nodeName)[0] ?? '' }),
    }));
  const values = attributes.map(({ nodeName }, index) => ({
    label: `Value of ${nodeName}`,
    choices: valuesOf(nodeName).map((value) => ({
      name: value,
      action: () => write({ path: [...path, `@${index}`], value }),
    })),
  }));
  return [
    ...(childNodes.every(isIndentation) ? [] : [elements('First child', path, 0)]),
    elements('Last child', path, childNodes.length),
    ...(path.length > 1 ? [elements('Next sibling', path.slice(0, -1), (path.at(-1) as number) + 1)] : []),
    { label: 'Attribute', choices: newAttributes },
    ...values,
  ].filter(({ choices }) => choices.length > 0);
}

/** For the element at a depth on the way to the selection. */
export function AddMenu({ depth }: { depth: number }) {
  const dispatch = useDispatch();
  const { present, selection } = useSelector((state: State) => state.doc);
  const file = useSelector((state: State) => state.schema);
  const schema = schemaFor(present, file);
  if (!schema || schema instanceof Error || !selection?.nodePath) return null;
  const groups = groupsFor(present, selection.nodePath.slice(0, depth + 1), schema);
  const choices = groups.flatMap((group) => group.choices);
  if (choices.length === 0) return null;
  return (
    <select
      aria-label="Add"
      value=""
      onChange={({ target }) => dispatch(choices[target.selectedIndex - 1].action())}
    >
      <option value="">Add…</option>
      {groups.map(({ label, choices }) => (
        <optgroup key={label} label={label}>
          {choices.map(({ name }) => (
            <option key={name} value={`${label}: ${name}`}>
              {name}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}
