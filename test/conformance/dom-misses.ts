const OLD_NAMES = "it expects the names of XML 1.0's fourth edition, and the fifth allows U+088E";

/** The tests of the W3C DOM Test Suite that we miss, each with the reason. */
export const KNOWN_MISSES = {
  'level3/canonicalform06': OLD_NAMES,
  'level3/infoset06': OLD_NAMES,
  'level3/infoset07': OLD_NAMES,
  'level3/wellformed01': OLD_NAMES,
  'level3/wellformed03': OLD_NAMES,
  'level3/wellformed04': OLD_NAMES,
  'level3/checkcharacternormalization02':
    'we check text after merging it, so the error names the merged node',
  'level3/documentnormalizedocument10': 'it appends a second root element',
  'level3/documentnormalizedocument11': 'it expects an element found as acronym to be called address',
  'level3/elementsetidattributens05':
    'of two attributes with one nodeName, it expects getNamedItem to give the later',
  'level3/nodeisequalnode03': 'the internal subsets of its two files differ, and Level 3 compares them',
  'level3/noderemovechild27': 'it passes null for a node, since its file has no entity ent1',
};
