@import java.util.List
@import org.gcverify.cli.report.Assumptions
@import org.gcverify.cli.report.Report
@import org.gcverify.cli.report.Sources
@param Report report
<section id="assumptions">
  <h2>What is assumed and not shown</h2>
  <ul>
    @for(String assumption : Assumptions.OF_THE_MACHINE)
      <li>${assumption}</li>
    @endfor
  </ul>
  <h3>Trusted tools</h3>
  <table>
    <thead><tr><th>Tool</th><th>Known limits and bugs</th></tr></thead>
    @for(var tool : Assumptions.tools(report))
      <tr><td class="version">${tool.version()}</td><td>${tool.knownLimits()}</td></tr>
    @endfor
  </table>
  @if(!Sources.papers(report).isEmpty())<h3>Papers</h3>@endif
  <ul>
    @for(String paper : Sources.papers(report))
      <li>${paper}</li>
    @endfor
  </ul>
  <h3>SHA-256 of what was checked</h3>
  @for(var digests : List.of(report.inputs().specs(), report.inputs().classes()))
    <details>
      <summary>${digests.size()} ${digests == report.inputs().specs() ? "specs" : "classes"}</summary>
      @for(var digest : digests.entrySet())
        <code class="digest">${digest.getValue()}  ${digest.getKey()}</code>
      @endfor
    </details>
  @endfor
</section>
