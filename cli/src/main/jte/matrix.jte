@import org.gcverify.cli.report.Engine
@import org.gcverify.cli.report.Matrix
@import org.gcverify.cli.report.Report
@param Report report
<section id="matrix">
  <h2>What is shown</h2>
  <p><b>Checked</b> means that a complete search found nothing within the bounds beside it: the design's own, or those with the
    settings named. <b>Proved</b> is for any size, of a protocol that the design is checked to refine. Timing is no search: it is
    formulas, and runs that test them. Each cell links to its runs.</p>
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
            <a href="#design-${index + 1}">${certificate.target()}</a> @template.badge(word = certificate.verdict().toString())
            <div class="quiet"><code>${certificate.design().toString()}</code></div>
          </th>
        </tr>
        @for(var row : Matrix.of(certificate))
          <tr>
            <td><code>${row.claim()}</code></td>
            @for(var cell : row.cells())
              <td class="${cell.standing().key()}">
                <b>${cell.standing().toString()}</b>
                @for(var entry : cell.entries())
                  <a href="#design-${index + 1}-run-${entry.run() + 1}">${entry.standing() == cell.standing() ? "" : entry.standing() + ": "}${entry.bounds()}</a>
                @endfor
              </td>
            @endfor
          </tr>
        @endfor
      </tbody>
    @endfor
  </table>
</section>
