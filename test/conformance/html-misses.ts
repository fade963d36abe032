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
  'the parser moves and copies misnested formatting elements, as in <b><p></b>': `
    adoption01:1 adoption01:2 adoption01:3 adoption01:5 adoption01:7 adoption01:8 adoption01:9 adoption01:14
    adoption01:15 adoption01:18 adoption02:1 html5test-com:21 template:77 tests1:24 tests1:52 tests1:57
    tests1:61 tests1:71 tests1:72 tests1:73 tests1:74 tests1:75 tests1:76 tests1:97 tests19:92 tests2:10
    tests22:1 tests22:2 tests22:3 tests22:4 tests22:5 tests26:5 tests8:9 tests8:10 tricky01:1 tricky01:2
    tricky01:3 tricky01:5 tricky01:9 webkit01:39 webkit01:40 webkit02:12 webkit02:13 webkit02:14 webkit02:15
    webkit02:16 webkit02:17 webkit02:18`,
  'the parser moves misplaced content out of a table': `
    adoption01:6 adoption01:11 adoption01:12 adoption02:3 html5test-com:20 namespace-sensitivity:1
    tables01:4 tables01:7 tables01:8 tables01:9 tables01:10 tables01:18 tables01:19 template:11 template:12
    template:45 template:92 template:108 tests1:31 tests1:33 tests1:78 tests1:79 tests1:80 tests1:91
    tests1:102 tests10:6 tests10:7 tests10:8 tests10:9 tests10:10 tests10:16 tests10:18 tests10:41 tests15:7
    tests15:8 tests15:9 tests15:10 tests15:11 tests15:12 tests17:1 tests17:2 tests18:8 tests18:9 tests18:10
    tests18:13 tests18:15 tests18:24 tests18:25 tests18:29 tests18:30 tests19:25 tests19:27 tests19:90
    tests19:91 tests19:93 tests19:94 tests19:95 tests2:13 tests2:15 tests26:3 tests6:26 tests6:33 tests6:36
    tests7:2 tests7:8 tests7:9 tests7:20 tests7:23 tests7:24 tests7:31 tests7:32 tests7:33 tests8:5 tests8:6
    tests8:7 tests8:8 tests9:7 tests9:8 tests9:9 tests9:10 tests9:11 tests9:17 tests9:19
    tests_innerHTML_1:47 tests_innerHTML_1:49 tricky01:6 tricky01:7 tricky01:8 webkit01:37 webkit01:38
    webkit02:6 webkit02:11`,
  'the parser puts what follows </head>, </body> or </html> back inside': `
    template:103 template:104 template:105 template:106 tests1:86 tests10:19 tests10:20 tests18:17
    tests18:20 tests3:1 tests3:2 tests3:3 tests7:3 tests9:20 tests9:21 webkit01:24 webkit01:25 webkit01:31
    webkit01:36`,
  'the parser adds the attributes of a later <html> or <body> to the first': `
    noscript01:2 tests14:3 tests14:6 tests19:37 tests19:38 tests19:88 tests2:16 tests2:53 tests2:54
    tests2:55 webkit01:17`,
  'the parser ignores a tag with attributes, or those of an end tag, and we drop them': `
    foreign-fragment:56 foreign-fragment:57 noscript01:13 noscript01:14 pending-spec-changes:1
    scriptdata01:7 template:64 template:65 template:66 template:67 tests14:4 tests2:18 webkit01:10
    webkit01:13 webkit01:18 webkit01:20 webkit01:51`,
  'the parser ignores text or a tag in a frameset, select or column group, and we drop it': `
    template:76 tests18:14 tests18:18 tests18:19 tests18:21 tests19:41 tests2:6 tests2:7 tests2:8 tests6:8
    tests6:27 tests_innerHTML_1:78 webkit02:19`,
  'the input ends inside a tag': `
    tests1:38 tests16:11 tests16:18 tests16:29 tests16:46 tests16:47 tests16:59 tests16:60 tests16:110
    tests16:117 tests16:128 tests16:145 tests16:146 tests16:156 tests16:157 tests2:17 webkit01:4 webkit02:5`,
  'a CDATA section is empty or never closed': `
    tests21:4 tests21:5 tests21:6 tests21:8 tests21:9 tests21:10 tests21:17 tests21:18`,
  'the parser renames <image> to <img>': 'tests1:90 tests19:89',
  'a bare value with a backtick gets quotes': 'html5test-com:3',
  'a </form> that left its element open is written again at the end': 'tests6:2',
});

/** The cases that the serializer refuses to write. */
export const REFUSED = byReason({
  'the input ends in a script after <!--<script, where an end tag would not close it': `
    tests16:32 tests16:33 tests16:34 tests16:35 tests16:36 tests16:37 tests16:38 tests16:49 tests16:50
    tests16:51 tests16:52 tests16:53 tests16:54 tests16:131 tests16:132 tests16:133 tests16:134 tests16:135
    tests16:136 tests16:137 tests16:148 tests16:149 tests16:150 tests16:151`,
  'raw text in a noscript holds </noscript>, which ends that where scripts run':
    'noscript01:10 tests16:89 tests16:186',
});
