@import org.gcverify.cli.page.Chart
@import org.gcverify.common.result.Timings
@import org.gcverify.common.text.TimingTable
@param Timings timings
<h3>Timing</h3>
@for(var table : TimingTable.allOf(timings))
  <h4>${table.title()}</h4>
  @template.grid(rows = table.rows())
@endfor
<div class="plots">
  @for(var plot : timings.plots())
    !{var chart = new Chart(plot);}
    !{var lines = chart.lines();}
    <figure>
      <figcaption>${plot.title()}</figcaption>
      <svg viewBox="0 0 530 276" role="img" aria-label="${plot.title()}">
        @for(var tick : chart.acrossTicks())
          <line x1="${tick.at()}" x2="${tick.at()}" y1="${Chart.TOP}" y2="${Chart.BOTTOM}"/>
          <text x="${tick.at()}" y="${Chart.BOTTOM + 16}" text-anchor="middle">${tick.label()}</text>
        @endfor
        @for(var tick : chart.upTicks())
          <line x1="${Chart.LEFT}" x2="${Chart.RIGHT}" y1="${tick.at()}" y2="${tick.at()}"/>
          <text x="${Chart.LEFT - 6}" y="${tick.at()}" dy="4" text-anchor="end">${tick.label()}</text>
        @endfor
        <text x="${(Chart.LEFT + Chart.RIGHT) / 2}" y="${Chart.BOTTOM + 36}" text-anchor="middle">${plot.across().label()}</text>
        <text transform="translate(12 ${(Chart.TOP + Chart.BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${plot.up().label()}</text>
        @for(int index = 0; index < lines.size(); index++)
          <polyline class="curve curve-${index % 6}" points="${lines.get(index).points()}"/>
        @endfor
      </svg>
      @for(int index = 0; index < lines.size(); index++)
        <span class="key"><svg viewBox="0 0 28 8"><path class="curve curve-${index % 6}" d="M 0 4 H 28"/></svg> ${lines.get(index).name()}</span>
      @endfor
    </figure>
  @endfor
</div>
