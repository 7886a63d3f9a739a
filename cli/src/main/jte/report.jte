@import org.gcverify.cli.page.Findings
@import org.gcverify.cli.page.Script
@import org.gcverify.cli.report.Report
@param Report report
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${Script.POLICY}">
<title>gcverify: ${report.heading()}</title>
@template.style()
</head>
<body>
!{String findings = Findings.html(report.certificates().stream().map(each -> each.design().collector().name()));}
<header>
  <h1>Verification report @template.badge(word = report.heading())</h1>
  <p class="quiet">gcverify ${report.version()}, ${report.created().toString()}. The same as data: <a href="report.json">report.json</a>.</p>
  @if(!report.isWhole())
    <p class="alert">${report.partiality()}</p>
  @endif
  @template.summary(report = report)
  <nav>
    <a href="#matrix">Claims and evidence</a>
    @if(!findings.isEmpty())
      <a href="#findings">Findings</a>
    @endif
    <a href="#assumptions">Assumptions</a>
  </nav>
</header>
@template.matrix(report = report)
@for(int index = 0; index < report.certificates().size(); index++)
  @template.certificate(certificate = report.certificates().get(index), id = "design-" + (index + 1))
@endfor
@if(!findings.isEmpty())
  <section id="findings">
    <h2>Findings about the papers</h2>
    <p class="quiet">From gcverify's manual, and not from this run. Each command repeats one.</p>
    $unsafe{findings}
  </section>
@endif
@template.assumptions(report = report)
<script>$unsafe{Script.TEXT}</script>
</body>
</html>
