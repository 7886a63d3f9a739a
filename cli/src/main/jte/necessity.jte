@import org.gcverify.cli.report.Certificate
@import org.gcverify.cli.report.Sources
@param Certificate certificate
@param Sources sources
<h3>Why each safeguard is there</h3>
<table class="necessity">
  <thead><tr><th>Safeguard</th><th>Finding</th><th>Without it</th><th>Paper</th></tr></thead>
  @for(var necessity : certificate.necessity())
    !{var origin = sources.of(necessity.safeguard());}
    <tbody>
      <tr>
        <td><code>${necessity.safeguard().setting()}</code> <span class="quiet">${necessity.safeguard().purpose()}</span></td>
        <td>@template.badge(word = necessity.finding().toString())</td>
        <td>${necessity.sentence()}</td>
        <td>${origin.paper()}</td>
      </tr>
      <tr>
        <td colspan="4">
          <details>
            <summary>The runs</summary>
            @template.counterexample(evidence = necessity.onJava())
            @if(!origin.actions().isEmpty())
              <p>It is read by the spec's <code>${String.join(", ", origin.actions())}</code>.</p>
            @endif
            @if(!origin.java().isEmpty())
              <p>In Java: <code>${String.join(", ", origin.java())}</code>.</p>
            @endif
            @for(var run : necessity.runs())
              <div class="run"><b>${run.title(certificate.design())}.</b> @template.run(evidence = run, base = certificate.design())</div>
            @endfor
          </details>
        </td>
      </tr>
    </tbody>
  @endfor
</table>
