// The real merges that don't give the committed bytes. Git has a conflict in each.

import { byReason } from '../support/misses.js';

/** The committed tree, but for white space and the order of attributes. */
export const OTHER_BYTES = byReason({
  'the committed file has other white space': `
    MaterialDesignInXamlToolkit-effbe02e-1 Nancy-5b74b7b7-1 Nancy-9d638791-1 Nancy-a194e4b2-3
    Nancy-a194e4b2-4 apps-android-commons-463673f9-2 apps-android-commons-4b01f6e9-1
    octokit.net-1408866d-2 octokit.net-aafdda2f-7 odftoolkit-2c631d11-4`,
  'the committed file has no byte-order mark': 'octokit.net-0acdb8cc-2',
});

/** A conflict is reported. */
export const CONFLICTS = byReason({
  'both sides changed a version number': `
    MaterialDrawer-2dcf7298-1 MaterialDrawer-59c1b535-1 RestSharp-9c442543-4 commandline-8d89898f-1
    retrofit-dad7e33d-3 retrofit-e11d789a-7 retrofit-e3a1c468-1`,
  'both sides changed one attribute': 'RestSharp-682745d6-1 apps-android-commons-ad974015-1',
  'both sides added an element with the same key and other content':
    'RestSharp-9ca67775-1 apps-android-commons-5b881112-1',
  'both sides replaced one element by others':
    'apps-android-commons-4a2cdb70-1 apps-android-commons-50d9cff8-3',
  'one side removed what the other changed': `
    MahApps.Metro-aefb1e08-3 MahApps.Metro-aefb1e08-4 RestSharp-625d7202-1
    RestSharp-63a83411-1 apps-android-commons-accd7edb-1 apps-android-commons-efc9ae8f-2
    commandline-5a4b0773-1 commandline-5a4b0773-2 commandline-c8ed98b5-2`,
});

/** No conflict is reported, and the tree is not the committed one. */
export const OTHER_TREES = byReason({
  'the committer put the siblings that were added in another order': `
    MaterialDesignInXamlToolkit-436d5851-1 Nancy-04065351-2 Nancy-446fb7b2-1
    octokit.net-0066f60c-1 octokit.net-150e38a2-6 octokit.net-1a90c166-3 octokit.net-1a90c166-7
    octokit.net-3d56bbf8-4 octokit.net-40f1e59a-1 octokit.net-920bef87-2 octokit.net-920bef87-3
    octokit.net-be4c1192-4`,
  'the committer left out a change of one side': `
    MahApps.Metro-6680f3e6-1 RestSharp-b3649926-1 apps-android-commons-3be0c8c2-6
    apps-android-commons-4285b5e7-1`,
  'the committer kept the old version of a reference beside the new one': 'RestSharp-0755d480-1',
  'both sides added a group for one file, and the committer joined the two': 'RestSharp-57284b94-1',
});
