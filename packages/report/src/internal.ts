// What the command alone uses. It is bundled from source, and the published package does not export it.
export { renderLivePage } from './live/page'
export type { LiveModel, LiveReply, LiveRequest, LiveSolution } from './live/protocol'
export { slidersFor } from './live/sliders'
export { startLivePage } from './live/start'
export { type Drawing, drawingOf, isSpatial } from './scene/drawing'
export { bestRom } from './study/ranking'
