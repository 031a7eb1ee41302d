import { readFileSync } from 'node:fs'
import { asset } from '../assets'

/** The script that turns the pictures in 3D of a report or a POD page. */
export function viewerScript(): string {
  return readFileSync(asset('live/viewer-entry.js'), 'utf8')
}
