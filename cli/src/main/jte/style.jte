<style>
  :root { color-scheme: light; --rule: #d5d9de; --ink: #1f2328; --red: #cf222e; --blue: #0550ae; }
  body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); max-width: 72rem; margin: 1rem auto; padding: 0 1rem; }
  section { border-top: 2px solid var(--rule); margin-top: 2rem; }
  a { color: var(--blue); }
  nav a { margin-right: .8rem; }
  table { border-collapse: collapse; width: 100%; }
  th, td { border-bottom: 1px solid var(--rule); padding: .3rem .6rem; text-align: left; vertical-align: top; }
  tr:target { background: #fff8c5; }
  code, pre { font: 12.5px/1.45 ui-monospace, monospace; }
  pre { white-space: pre-wrap; }
  summary { cursor: pointer; color: var(--blue); }
  .quiet { color: #59636e; font-weight: normal; }
  .alert { background: #fff8c5; padding: .5rem; }
  .number { text-align: right; }
  .grid td { white-space: pre-line; }
  .run { margin: .6rem 0; }
  .command, .digest { display: block; white-space: pre-wrap; }
  .command, .digest, .version, td[colspan] code { overflow-wrap: anywhere; }
  .version { width: 35%; }
  .settings code { background: #eff1f3; border-radius: 3px; padding: .1rem .3rem; display: inline-block; }
  .necessity tr:first-child td { border: 0; padding-bottom: 0; }

  .badge { font-size: .8em; font-weight: 600; color: #fff; background: #57606a; border-radius: 4px; padding: .1em .5em; }
  .badge.holds { background: #1a7f37; }
  .badge.violated, .badge.disputed { background: var(--red); }
  .badge.inconclusive, .badge.unknown { background: #9a6700; }
  .badge.holds-in-part { background: #fff; color: #57606a; box-shadow: inset 0 0 0 1.5px #57606a; white-space: nowrap; }
  .badge.necessary { background: var(--blue); }

  .matrix { font-size: 13px; table-layout: fixed; }
  .matrix thead th:first-child { width: 19%; }
  .matrix thead th:last-child { width: 8%; }
  .matrix thead th { position: sticky; top: 0; background: #fff; }
  .matrix td { padding: .15rem .5rem; overflow-wrap: anywhere; }
  .matrix td + td { font-size: 11.5px; }
  .matrix td b { font-size: 13px; }
  .matrix td a { color: inherit; margin-right: .3em; display: inline-block; }
  .matrix .design th { font-size: 15px; padding-top: 1rem; }
  td.proved { background: #ddeeff; }
  td.checked { background: #dafbe1; }
  td.refuted { background: #ffd8d3; }
  td.inconclusive { background: #fff1b8; }
  td.missing { background: repeating-linear-gradient(135deg, #fff, #fff 5px, #ffe9cf 5px, #ffe9cf 10px); color: #7a4100; }
  td.does-not-apply { color: #8c959f; }

  h1 { margin: 0; font-size: 1.6rem; }
  header p { margin: .3rem 0; }
  .assumed { font-size: 13.5px; }
  .summary { font-size: 13px; line-height: 1.3; }
  .summary th, .summary td { padding: .2rem .4rem; }
  .summary tbody th a { overflow-wrap: anywhere; }
  .summary tbody th { min-width: 9rem; }
  .summary .bound { text-align: center; white-space: nowrap; padding-inline: .25rem; }
  .summary th.bound { font-size: 11.5px; }

  .viewer { display: flex; flex-wrap: wrap; gap: 1rem; align-items: flex-start; margin: .5rem 0; padding: .3rem; }
  .trace { flex: 1 1 26rem; width: auto; font-size: 13.5px; }
  .trace td + td, .trace th + th { border-left: 1px solid var(--rule); }
  .trace td:first-child { width: 2rem; }
  .trace .current { background: #ddeeff; }
  [data-frames] .trace td { cursor: pointer; }
  .stage { flex: 1 1 24rem; position: sticky; top: .5rem; }
  .stage p { margin: .4rem 0; }
  .stage [aria-live] { min-height: 2.9em; }
  .stage svg { width: 100%; max-height: 19rem; }
  .stage text { text-anchor: middle; font-size: 11px; fill: var(--ink); }
  .stage .name { font-size: 16px; font-weight: 600; }
  .stage .state { font-size: 10px; }
  .legend { font-size: 12px; }
  .region { fill: #f3f7fd; stroke: #9db8dd; }
  .cell { fill: #fff; stroke: #6e7781; }
  .body { fill: #fff; stroke: var(--ink); }
  .grey .body { fill: #b6bcc3; }
  .black .body { fill: #24292f; }
  .stage .black .name, .stage .black .state { fill: #fff; }
  .block.garbage { opacity: .5; }
  .free .body, .lost .body { fill: none; stroke: #8c959f; stroke-dasharray: 4 3; }
  .victim .body, .lost .body { stroke: var(--red); stroke-width: 3; }
  .lost .body { fill: #ffd8d3; }
  .arrow { color: #424a53; }
  .arrow.lost { color: var(--red); }
  .shaft { fill: none; stroke: currentColor; stroke-width: 1.5; }
  .head { fill: currentColor; }
  .forward .shaft { stroke-dasharray: 5 3; }

  .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem; margin-top: 1.5rem; }
  figure { margin: 0; }
  figcaption { font-weight: 600; }
  figure text { font-size: 11px; }
  figure line { stroke: var(--rule); }
  .key { font-size: 12.5px; display: inline-block; margin-right: .8rem; }
  .key svg { width: 28px; height: 8px; }
  .curve { fill: none; stroke-width: 1.6; stroke: #0072b2; }
  .curve-1 { stroke: #d55e00; stroke-dasharray: 7 3; }
  .curve-2 { stroke: #009e73; stroke-dasharray: 2 2; }
  .curve-3 { stroke: #000; stroke-dasharray: 8 3 2 3; }
  .curve-4 { stroke: #cc79a7; stroke-dasharray: 12 3; }
  .curve-5 { stroke: #e69f00; stroke-dasharray: 4 4; }

  @media print {
    body { font-size: 9.5pt; max-width: none; margin: 0; print-color-adjust: exact; }
    code, pre, .matrix, .trace { font-size: 7.5pt; }
    nav, .controls, .changes, .necessity summary { display: none; }
    a { color: inherit; text-decoration: none; }
    section + section { break-before: page; border: 0; }
    h2, h3, h4, .design { break-after: avoid; }
    tr:not(:has(details)), figure, .viewer { break-inside: avoid; }
    .stage, .matrix thead th { position: static; }
    .stage, .trace { flex-basis: 16rem; }
    td + td code { overflow-wrap: anywhere; }
    .matrix td a { font-size: inherit; }
    .necessity tr:first-child { break-after: avoid; }
  }
</style>
