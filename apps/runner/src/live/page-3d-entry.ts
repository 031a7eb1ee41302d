import { startLivePage } from '@subspan/report/internal'
import { Viewer } from '@subspan/report/viewer/internal'

startLivePage(new Viewer())
