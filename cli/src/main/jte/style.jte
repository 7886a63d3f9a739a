<style>
  :root { color-scheme: light dark; --rule: #8884; }
  body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
  section { border-top: 2px solid var(--rule); margin-top: 2rem; }
  table { border-collapse: collapse; width: 100%; }
  th, td { border-bottom: 1px solid var(--rule); padding: .3rem .6rem; text-align: left; vertical-align: top; }
  .trace td + td, .trace th + th { border-left: 1px solid var(--rule); }
  .trace td:first-child { width: 2rem; }
  code { font: 13px ui-monospace, monospace; }
  .settings code { background: #8882; border-radius: 3px; padding: .1rem .3rem; display: inline-block; }
  details { margin: .5rem 0; }
  summary { cursor: pointer; }
  .quiet { opacity: .75; }
  .badge { font-size: .8em; font-weight: 600; color: #fff; background: #57606a; border-radius: 4px; padding: .1em .5em; }
  .holds { background: #1a7f37; }
  .violated, .disputed { background: #cf222e; }
  .inconclusive, .unknown { background: #9a6700; }
  .necessary { background: #0550ae; }
  @media print { .badge { color: inherit; background: none; border: 1px solid; } }
</style>
