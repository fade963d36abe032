import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A program of some files under the project's own settings, with Node's types besides. */
export function programOf(files: string[]) {
  const { config } = ts.readConfigFile(`${root}tsconfig.json`, ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const settings = {
    ...options,
    types: ['node'],
    typeRoots: [`${root}node_modules/@types`],
    // Redux Toolkit's `preloadedState` doesn't take `undefined` under this one.
    exactOptionalPropertyTypes: false,
  };
  // TypeScript remembers the first working directory that it sees, which may be that of another test file.
  return ts.createProgram(files, settings, {
    ...ts.createCompilerHost(settings),
    getCurrentDirectory: () => root,
  });
}
