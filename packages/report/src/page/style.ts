/** The look of every page. Series take the colour `--c`, which the classes c0 to c9 set. */
export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --ink: #17202b; --soft: #586474;
  --rule: #dde2e9; --grid: #ebeef2; --accent: #1c62d1; --bad: #b3261e; --bad-fill: #fdeeec }
.c0 { --c: #2a6fdb } .c1 { --c: #e2701a } .c2 { --c: #1f9d6b } .c3 { --c: #d1406a } .c4 { --c: #8b5cd6 }
.c5 { --c: #b8960c } .c6 { --c: #1a9fb5 } .c7 { --c: #9c6644 } .c8 { --c: #cc5fc0 } .c9 { --c: #6e9a1f }
.reference { --c: var(--soft) }
@media (prefers-color-scheme: dark) {
  :root { --page: #0f1319; --card: #181e27; --ink: #e6eaf0; --soft: #9ba7b7; --rule: #2d3643;
    --grid: #242c37; --accent: #74a9ff; --bad: #ff9c92; --bad-fill: #37201f }
  .c0 { --c: #63a0ff } .c1 { --c: #ff9a4d } .c2 { --c: #43c995 } .c3 { --c: #f5759a } .c4 { --c: #b18cf2 }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif; overflow-wrap: anywhere }
main { max-width: 1180px; margin: 0 auto; padding: clamp(16px, 4vw, 44px) clamp(12px, 3vw, 28px) 56px }
h1 { margin: 2px 0 6px; font-size: clamp(24px, 4vw, 34px); line-height: 1.15; letter-spacing: -.02em }
h2 { margin: 36px 0 4px; font-size: 20px; letter-spacing: -.01em }
h3 { margin: 0 0 10px; font-size: 14px }
p { margin: 0 0 14px; max-width: 100ch }
a { color: var(--accent) }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
.brand { color: var(--accent); font-size: 12px; font-weight: 700; letter-spacing: .1em; text-transform: uppercase }
.soft, figcaption, dt { color: var(--soft) }
.card, .tiles > div { min-width: 0; margin: 0; padding: 14px 16px; background: var(--card);
  border: 1px solid var(--rule); border-radius: 10px }
figcaption { margin-top: 8px; font-size: 13px }
.cards, .tiles { display: grid; grid-auto-flow: dense; gap: 12px; margin: 12px 0;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, var(--least, 400px)), 1fr)) }
.thirds { --least: 290px } .tiles { --least: 150px }
dt { font-size: 13px } dd { margin: 0 }
.tiles dd { font-size: 24px; font-weight: 650; line-height: 1.3; letter-spacing: -.02em }
.alert { max-width: none; margin: 12px 0; padding: 10px 14px; color: var(--bad); background: var(--bad-fill);
  border-left: 3px solid; border-radius: 6px }
.bad { color: var(--bad) }
.scroll { overflow-x: auto; padding: 4px 8px }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 8px 10px; text-align: right; white-space: nowrap }
th { color: var(--soft); font-size: 13px; font-weight: 500 }
td { border-top: 1px solid var(--rule) } .text { text-align: left }
summary { margin: 12px 0; color: var(--accent); cursor: pointer }
.choices { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 6px 12px; padding: 8px 0;
  background: var(--page) }
.choices label { flex: 1 1 100px; min-width: 0; max-width: max-content; color: var(--soft); font-size: 12px }
.choices select { display: block; width: 100%; min-width: 100px }
select, button, input[type=number], .button { min-height: 36px; padding: 5px 10px; color: var(--ink); font: inherit;
  font-size: 15px; background: var(--card); border: 1px solid var(--rule); border-radius: 7px }
button, .button { display: inline-block; padding: 6px 16px; color: var(--card); background: var(--accent);
  border-color: transparent; font-weight: 600; text-decoration: none; cursor: pointer }

.key { display: flex; flex-wrap: wrap; gap: 0 14px; margin: -4px 0 8px; font-size: 13px }
.swatch { display: inline-block; width: 16px; margin-right: 6px; vertical-align: middle; border-top: 3px solid var(--c) }
.swatch.dashed { border-top: 2px dashed var(--c) }
.swatch.points { width: 9px; height: 9px; background: var(--c); border: 0; border-radius: 50% }
.plot { display: grid; grid-template-columns: auto minmax(0, 1fr); padding-right: 10px; color: var(--soft);
  font-size: 11.5px; line-height: 1.2; white-space: nowrap; font-variant-numeric: tabular-nums }
.plot > .y-label { grid-column: 1 / -1; margin-bottom: 10px; white-space: normal }
.plot > .x-label { grid-column: 2; text-align: center; white-space: normal }
.x-ticks, .y-ticks, .area { position: relative }
.x-ticks { grid-column: 2; height: 21px }
.x-ticks span { position: absolute; top: 5px; transform: translateX(-50%) }
.y-ticks span { position: absolute; right: 6px; transform: translateY(50%) }
.area { height: clamp(180px, 22vw, 240px) }
.area > * { position: absolute; inset: 0; width: 100%; height: 100% }
.area svg { overflow: visible }
.area path { fill: none; stroke: var(--c); stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round;
  vector-effect: non-scaling-stroke }
.area .grid { stroke: var(--grid); stroke-width: 1 }
.area .dashed { stroke-dasharray: 5 5; stroke-width: 1.4 }
.area .broad { stroke-width: 5; opacity: .4 }
.area .points { stroke-width: 9 } .area .points.many { stroke-width: 4.5 }
.cards .card:has(.wide) { grid-column: 1 / -1 }
.map { margin: 0 auto }
.map .area { height: auto }
.map .area:not(.smooth) > * { image-rendering: pixelated }
.faint { filter: grayscale(1); opacity: .28 }
.view canvas.space { display: block; width: 100%; aspect-ratio: 4 / 3; max-height: 70vh; margin-bottom: 6px; border-radius: 6px; cursor: grab }
.view > .plot { padding: 0 10px }
.cut { margin: 6px 0 4px; color: var(--soft); font-size: 13px; text-align: center }
.view-controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 14px; margin: 12px 0; font-size: 13px }
.view-controls label { display: flex; align-items: center; gap: 6px; color: var(--soft); white-space: nowrap }
.view-controls .position { flex: 1 1 200px; max-width: 420px } .view-controls output { min-width: 11ch }
.view-controls input { flex: 1; min-width: 0; accent-color: var(--accent) }
.view-controls small { flex-basis: 100%; color: var(--soft) }
.legend { grid-column: 2; height: 10px; margin-top: 4px; border-radius: 3px }
`
