// An entry of its own, so that only the scripts of pages in 3D hold three.
export { startStoredViews } from './stored-views'
export { Viewer } from './viewer'
