@import java.util.Locale
@import org.gcverify.cli.report.Sources
@import org.gcverify.conformance.explore.Coverage
@param Coverage coverage
@param Sources sources
<h3>Action coverage</h3>
<p>How often the Java takes each action, ${coverage.isComplete() ? "over all its states" : "in the states that were reached before a limit"}.
  Of an action that is never taken, nothing is shown. TLC's own counts are in its logs.</p>
<table>
  <thead><tr><th>Action</th><th class="number">Steps</th><th>Paper</th><th>Spec</th><th>Java</th></tr></thead>
  @for(var use : coverage.uses())
    !{var origin = sources.of(use);}
    <tr>
      <td><code>${use.action()}</code></td>
      <td class="number ${use.steps() == 0 ? "inconclusive" : ""}">${use.steps() == 0 ? "never" : String.format(Locale.ROOT, "%,d", use.steps())}</td>
      <td>${origin.paper()}</td>
      <td><code>${origin.spec()}</code> <div class="quiet">${origin.comment()}</div></td>
      <td><code>${String.join(", ", origin.java())}</code></td>
    </tr>
  @endfor
</table>
