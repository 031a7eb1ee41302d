export { type PodSummary, renderPodPage } from './pod-page'
export { bestRom } from './study/ranking'
export { type ReportOptions, renderReport } from './study/report'
