import { startStoredViews } from '@subspan/report/viewer/internal'

startStoredViews()
