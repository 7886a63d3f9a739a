@import org.gcverify.conformance.text.TraceTable
@import org.gcverify.cli.report.Evidence
@param Evidence evidence
@if(evidence.outcome().trace().isPresent())
  !{var table = TraceTable.of(evidence.outcome().trace().get());}
  <table class="trace">
    <tr>
      @for(String heading : table.headings())
        <th>${heading}</th>
      @endfor
    </tr>
    @for(var row : table.rows())
      <tr>
        @for(String cell : row)
          <td>${cell}</td>
        @endfor
      </tr>
    @endfor
  </table>
  <p>${table.ending()} <b>${String.join(" ", evidence.outcome().explanation())}</b></p>
  @if(evidence.traceFile().isPresent())
    <p class="quiet">To run it again, from this folder: <code>gcverify replay ${evidence.traceFile().get()}</code></p>
  @endif
@endif
