// What the command alone uses. It is bundled from source, and the published package does not export it.
export { PLACEHOLDER } from './batch/placeholders'
