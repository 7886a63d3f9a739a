@import org.gcverify.cli.output.WitnessMatrix
@import org.gcverify.cli.report.Certificate
@import org.gcverify.cli.report.Sources
@import org.gcverify.cli.report.Summary
@import org.gcverify.common.text.OutcomeText
@param Certificate certificate
@param String id
!{var sources = new Sources(certificate);}
!{var design = certificate.design();}
<section id="${id}">
  <h2>${certificate.target()} @template.badge(word = certificate.heading())</h2>
  <p>${design.collector().summary()}. <a href="${certificate.designFile()}">Design file</a></p>
  <p class="settings">
    @for(var setting : design.flattened().entrySet())
      <code>${setting.getKey()}=${setting.getValue().toString()}</code>
    @endfor
  </p>
  @for(String remark : design.remarks())
    <p>${remark}</p>
  @endfor

  @if(certificate.refutation().isPresent())
    !{var refutation = certificate.refutation().get();}
    <h3>${OutcomeText.headline(refutation.outcome())}</h3>
    <p>${refutation.title(design)}. ${refutation.outcome().summary()}</p>
    @template.counterexample(evidence = refutation)
  @endif

  <h3>What is not shown</h3>
  <ul>
    @for(String warning : Summary.warnings(certificate))
      <li class="alert">${warning}</li>
    @endfor
    @for(var gap : certificate.unexercised())
      <li>Not exercised: ${gap.sentence()}.</li>
    @endfor
    @for(String sentence : Summary.blindSpots(certificate))
      <li>${sentence}</li>
    @endfor
    @if(!certificate.ignored().isEmpty())
      <li>No run used ${String.join(", ", certificate.ignored())}.</li>
    @endif
    @for(String omission : certificate.omissions())
      <li>${omission}</li>
    @endfor
  </ul>

  <h3>Evidence</h3>
  <table>
    <thead><tr><th>Engine</th><th>Verdict</th><th>What was shown, and how to repeat it from this folder</th></tr></thead>
    @for(int index = 0; index < certificate.evidence().size(); index++)
      !{var evidence = certificate.evidence().get(index);}
      <tr id="${id}-run-${index + 1}">
        <td>${evidence.title(design)}</td>
        <td>@template.badge(word = evidence.outcome().verdict().toString())</td>
        <td>@template.run(evidence = evidence, base = design)</td>
      </tr>
    @endfor
  </table>
  <h3>Properties</h3>
  <table>
    <thead><tr><th>Property</th><th>Meaning</th><th>Paper</th><th>Spec</th><th>Judged in Java by</th></tr></thead>
    @for(var property : certificate.properties())
      !{var origin = sources.of(property);}
      <tr>
        <td><code>${certificate.withFigure(property.name())}</code></td>
        <td>${property.meaning()}</td>
        <td>${origin.paper()}</td>
        <td><code>${origin.spec()}</code></td>
        <td><code>${String.join(", ", origin.java())}</code></td>
      </tr>
    @endfor
  </table>

  @if(!certificate.necessity().isEmpty())
    @template.necessity(certificate = certificate, sources = sources)
  @endif
  @if(certificate.witnesses() != null)
    <h3>Interference</h3>
    <p>${certificate.witnesses().caption()}, with the steps of a shortest run. Each run is in <code>traces/</code>, as report.json lists them.</p>
    @template.grid(rows = WitnessMatrix.rows(certificate.witnesses()))
  @endif
  @for(var evidence : certificate.evidence())
    @if(evidence.outcome().timings().isPresent())
      @template.timing(timings = evidence.outcome().timings().get())
    @endif
  @endfor
  @if(certificate.coverage() != null)
    @template.actions(coverage = certificate.coverage(), sources = sources)
  @endif
</section>
