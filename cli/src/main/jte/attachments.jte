@import org.gcverify.cli.report.Evidence
@param Evidence evidence
@if(evidence.traceFile().isPresent())
  <a href="${evidence.traceFile().get()}">trace</a>
@endif
@if(evidence.logFile().isPresent())
  <a href="${evidence.logFile().get()}">TLC's log</a>
@endif
