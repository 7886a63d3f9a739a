@import java.util.List
@import org.gcverify.conformance.text.OutcomeText
@import org.gcverify.cli.report.Certificate
@import org.gcverify.cli.report.Evidence
@param Certificate certificate
<h2>${certificate.target()} @template.badge(word = certificate.verdict().toString())</h2>
<p>${certificate.design().collector().summary()}.</p>
<p class="settings">
  @for(var setting : certificate.design().flattened().entrySet())
    <code>${setting.getKey()}=${setting.getValue().toString()}</code>
  @endfor
</p>

@for(String remark : certificate.design().remarks())
  <p>${remark}</p>
@endfor

@if(certificate.refutation().isPresent())
  !{var refutation = certificate.refutation().get();}
  <h3>${OutcomeText.headline(refutation.outcome())}</h3>
  <p>${refutation.title(certificate.design())}. ${refutation.outcome().summary()}</p>
  @template.counterexample(evidence = refutation)
@endif

<h3>Properties</h3>
<table>
  <tr><th>Property</th><th>Meaning</th><th>TLC on the spec</th><th>Explorer on the Java</th></tr>
  @for(var property : certificate.properties())
    <tr>
      <td><code>${property.name()}</code></td>
      <td>${property.meaning()}</td>
      @for(var engine : List.of(Evidence.Engine.CHECK, Evidence.Engine.EXPLORE))
        !{var verdict = certificate.verdictOn(property, engine);}
        <td>
          @if(verdict.isPresent())
            @template.badge(word = verdict.get().toString())
          @elseif(engine == Evidence.Engine.EXPLORE && !property.isJudgedOnJava())
            <span class="quiet">TLC only</span>
          @else
            <span class="quiet">not settled</span>
          @endif
        </td>
      @endfor
    </tr>
  @endfor
</table>

<h3>Evidence</h3>
<table>
  <tr><th>Engine</th><th>Verdict</th><th>What was shown</th></tr>
  @for(var evidence : certificate.evidence())
    <tr>
      <td>${evidence.title(certificate.design())}</td>
      <td>@template.badge(word = evidence.outcome().verdict().toString())</td>
      <td>
        ${evidence.outcome().summary()}
        @for(String remark : OutcomeText.remarks(evidence.outcome()))
          ${remark}
        @endfor
        <div class="quiet">
          ${OutcomeText.figures(evidence.outcome())}
          @template.attachments(evidence = evidence)
        </div>
      </td>
    </tr>
  @endfor
</table>
@for(String omission : certificate.omissions())
  <p>${omission}</p>
@endfor

@if(!certificate.necessity().isEmpty())
  <h3>Why each safeguard is there</h3>
  @for(var necessity : certificate.necessity())
    <details>
      <summary>
        @template.badge(word = necessity.finding().toString())
        <code>${necessity.safeguard().setting()}</code> ${necessity.safeguard().purpose()}.
        <span class="quiet">${necessity.sentence()}</span>
      </summary>
      @if(necessity.onSpec() != null)
        <p>${necessity.onSpec().outcome().summary()} @template.attachments(evidence = necessity.onSpec())</p>
      @endif
      <p>${necessity.onJava().outcome().summary()}</p>
      @template.counterexample(evidence = necessity.onJava())
    </details>
  @endfor
@endif
