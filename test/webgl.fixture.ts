import { createRequire } from 'node:module'
import type { Browser, BrowserType } from 'playwright-core'
import { CHROMIUM } from './browser.fixture'

const OFFLINE = ['--disable-quic', '--disable-background-networking']

function launch(args: readonly string[]): Promise<Browser> {
  const chromium: BrowserType = createRequire(import.meta.url)('playwright-core').chromium
  return chromium.launch({ executablePath: CHROMIUM, args: [...OFFLINE, ...args] })
}

/** With WebGL 2 in software. */
export function launchWithWebGl(): Promise<Browser> {
  return launch(['--use-angle=swiftshader', '--enable-unsafe-swiftshader'])
}

export function launchWithoutWebGl(): Promise<Browser> {
  return launch(['--disable-gpu', '--disable-3d-apis'])
}
