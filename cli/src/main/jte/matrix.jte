@import org.gcverify.cli.report.Engine
@import org.gcverify.cli.report.Matrix
@import org.gcverify.cli.report.Report
@import org.gcverify.cli.report.Standing
@param Report report
<section id="matrix">
  <h2>Claims and evidence</h2>
  <p><b>Checked</b> means that a complete search found nothing within the bounds beside it: the design's own, or those with the
    settings named. <b>Proved</b> is for any size, of a protocol that the design is checked to refine. Timing is no search: it is
    formulas, and runs that test them. <b>Missing</b> evidence could have been gathered; a dash means that the engine does not judge such a claim.
    Each cell links to the first of its runs, and counts the others.</p>
  <p>${report.level().bounds()}</p>
  <table class="matrix">
    <thead>
      <tr>
        <th>Claim</th>
        @for(Engine engine : Engine.values())
          <th>${engine.title()}</th>
        @endfor
      </tr>
    </thead>
    @for(int index = 0; index < report.certificates().size(); index++)
      !{var certificate = report.certificates().get(index);}
      <tbody>
        <tr class="design">
          <th colspan="${Engine.values().length + 1}">
            <a href="#design-${index + 1}">${certificate.target()}</a> @template.badge(word = certificate.heading())
            <div class="quiet"><code>${certificate.design().toString()}</code></div>
          </th>
        </tr>
        @for(var row : Matrix.of(certificate))
          <tr>
            <td><code>${certificate.withFigure(row.claim())}</code></td>
            @for(var cell : row.cells())
              <td class="${cell.standing().key()}">
                @if(cell.standing() == Standing.DOES_NOT_APPLY)
                  <span title="${cell.standing().toString()}" aria-label="${cell.standing().toString()}">&ndash;</span>
                @else
                  <b>${cell.standing().toString()}</b>
                @endif
                @for(var entry : cell.foremost().stream().toList())
                  <a href="#design-${index + 1}-run-${entry.run() + 1}">${entry.bounds()}</a>${cell.entries().size() > 1 ? "+" + (cell.entries().size() - 1) : ""}
                @endfor
              </td>
            @endfor
          </tr>
        @endfor
      </tbody>
    @endfor
  </table>
</section>
