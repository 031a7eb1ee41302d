// What the command alone uses of the Node side. As with `../internal.ts`, it is not published.
export { readCase, withCase } from './case-file'
export { fileOpener, folderSource } from './data-file'
export { type FileSet, writeTogether } from './file-set'
export { writeAtomically } from './files'
export { locateProgram } from './program'
export { rebuildingCase } from './rebuilding-case'
export { readRom } from './rom-file'
