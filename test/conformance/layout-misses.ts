import { byReason } from '../support/misses.js';

/** The elements, by file and line, that `keepLayout` puts back otherwise than they stood. */
export const INSERTION_MISSES = byReason({
  'the file mixes <a/> with <a />': `
    merges/MahApps.Metro-c8c50da3-1/result.xml:259 merges/MahApps.Metro-c8c50da3-1/result.xml:280
    merges/MahApps.Metro-e0da94bc-1/ours.xml:14 merges/MahApps.Metro-e0da94bc-1/result.xml:312
    merges/MahApps.Metro-e0da94bc-1/result.xml:402 merges/MahApps.Metro-e0da94bc-1/result.xml:446
    merges/MaterialDesignInXamlToolkit-1d57d80e-1/ours.xml:296
    merges/MaterialDesignInXamlToolkit-1d57d80e-1/result.xml:381
    merges/MaterialDesignInXamlToolkit-8993c988-1/base.xml:192
    merges/MaterialDesignInXamlToolkit-8993c988-1/result.xml:198
    merges/MaterialDesignInXamlToolkit-b5415545-1/base.xml:49
    merges/MaterialDesignInXamlToolkit-b5415545-1/base.xml:424
    merges/MaterialDesignInXamlToolkit-effbe02e-1/base.xml:133
    merges/MaterialDesignInXamlToolkit-effbe02e-1/ours.xml:137
    merges/MaterialDesignInXamlToolkit-effbe02e-1/ours.xml:138
    merges/MaterialDesignInXamlToolkit-effbe02e-1/result.xml:137
    merges/MaterialDesignInXamlToolkit-effbe02e-1/theirs.xml:131
    merges/MaterialDesignInXamlToolkit-effbe02e-1/theirs.xml:133`,
  'the file mixes indents of two and four spaces': `
    merges/MahApps.Metro-aefb1e08-4/result.xml:63 merges/MahApps.Metro-aefb1e08-4/result.xml:73
    merges/MahApps.Metro-aefb1e08-4/theirs.xml:63 merges/RestSharp-57284b94-1/ours.xml:8
    merges/RestSharp-57284b94-1/ours.xml:9 merges/RestSharp-9ca67775-1/ours.xml:33
    merges/RestSharp-9ca67775-1/ours.xml:36 merges/RestSharp-9ca67775-1/result.xml:37`,
  'the file mixes tabs with spaces': `
    merges/MaterialDesignInXamlToolkit-b5415545-1/ours.xml:409
    merges/MaterialDesignInXamlToolkit-b5415545-1/ours.xml:413
    merges/MaterialDesignInXamlToolkit-b5415545-1/theirs.xml:398 merges/odftoolkit-2c631d11-4/base.xml:177`,
  'it is all that the root holds, so nothing is left to show that the file has tabs': `
    merges/RestSharp-9c442543-4/ours.xml:3 merges/RestSharp-9c442543-4/result.xml:3`,
  'it is an only child that stood no deeper than its parent': `
    merges/apps-android-commons-5b881112-1/result.xml:37
    merges/apps-android-commons-5b881112-1/theirs.xml:37`,
});
