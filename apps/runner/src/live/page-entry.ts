import { startLivePage } from '@subspan/report/live'

startLivePage()
