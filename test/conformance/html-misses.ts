// An id is a file of html5lib's tree-construction tests, and the number of a case in it.

import { byReason } from '../support/misses.js';

/** The cases where we build another tree, the same as parse5's. */
export const WRONG_TREES = byReason({
  'parse5 has the older rules for a select, which drop most elements in it': `
    menuitem-element:14 tests1:30 tests1:100 tests10:4 tests10:5 tests10:17 tests10:18 tests18:14 tests18:15
    tests7:34 tests9:5 tests9:6 tests9:18 tests9:19 tests_innerHTML_1:77 tests_innerHTML_1:78 webkit02:19
    webkit02:36 webkit02:38 webkit02:39 webkit02:40 webkit02:41 webkit02:42 webkit02:43 webkit02:45
    webkit02:46 webkit02:47 webkit02:48`,
});

/** The cases that are saved otherwise than they came. Each has a parse error. */
export const RESPELLED = byReason({
  'the parser adds the attributes of a later <html> or <body> to the first, where we write them':
    'tests14:3 tests14:6 tests19:37 tests19:38 tests19:88 tests2:16 tests2:53 webkit01:17',
  'the parser ignores a tag with attributes, or those of an end tag, and we drop them': `
    foreign-fragment:56 foreign-fragment:57 noscript01:13 noscript01:14 pending-spec-changes:1
    scriptdata01:7 template:64 template:65 template:66 template:67 tests14:4 tests2:18 webkit01:10
    webkit01:13 webkit01:18 webkit01:20 webkit01:51`,
  'the parser ignores text or a tag in a frameset, select or column group, and we drop it': `
    template:76 tests18:14 tests18:15 tests18:18 tests18:19 tests18:21 tests19:41 tests2:6 tests2:7 tests2:8
    tests6:8 tests6:27 tests_innerHTML_1:78 webkit02:19`,
  'the input ends inside a tag': `
    tests1:38 tests16:11 tests16:18 tests16:29 tests16:46 tests16:47 tests16:59 tests16:60 tests16:110
    tests16:117 tests16:128 tests16:145 tests16:146 tests16:156 tests16:157 tests2:17 webkit01:4 webkit02:5`,
  'a CDATA section is never closed':
    'tests21:4 tests21:5 tests21:8 tests21:9 tests21:10 tests21:17 tests21:18',
  'raw text after an open noscript holds </noscript>, so we close the noscript before it':
    'tests16:89 tests16:186',
});

/** The cases that the serializer refuses to write. */
export const REFUSED = byReason({
  'the input ends in a script after <!--<script, where an end tag would not close it': `
    tests16:32 tests16:33 tests16:34 tests16:35 tests16:36 tests16:37 tests16:38 tests16:49 tests16:50
    tests16:51 tests16:52 tests16:53 tests16:54 tests16:131 tests16:132 tests16:133 tests16:134 tests16:135
    tests16:136 tests16:137 tests16:148 tests16:149 tests16:150 tests16:151`,
  'raw text in a noscript holds </noscript>, which ends that where scripts run': 'noscript01:10',
});
