@import org.gcverify.cli.report.Evidence
@import org.gcverify.conformance.design.Design
@import org.gcverify.common.text.OutcomeText
@param Evidence evidence
@param Design base
${evidence.outcome().summary()} ${String.join(" ", OutcomeText.remarks(evidence.outcome()))}
<div class="quiet">
  ${OutcomeText.figures(evidence.outcome())}
  <a href="${evidence.logFile()}">log</a>
  @if(evidence.traceFile().isPresent())
    <a href="${evidence.traceFile().get()}">trace</a>
  @endif
</div>
<code class="command">${evidence.command(base)}</code>
