@import org.gcverify.cli.report.Report
@param Report report
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>gcverify: ${report.verdict().toString()}</title>
@template.style()
</head>
<body>
<header>
  <h1>Verification report @template.badge(word = report.verdict().toString())</h1>
  <p class="quiet">gcverify ${report.version()}, ${report.created().toString()}. The same as data: <a href="report.json">report.json</a>.</p>
  <p><b>holds</b> means that a complete search, within the bounds given with each design, found nothing.
    It says nothing of larger heaps. The Java is gcverify's own collector, run as a uniprocessor would run it:
    one atomic step at a time, in every order, against a program that may do anything at any time.</p>
  <ul>
    @for(int index = 0; index < report.certificates().size(); index++)
      !{var certificate = report.certificates().get(index);}
      <li><a href="#design-${index + 1}">${certificate.target()}</a> @template.badge(word = certificate.verdict().toString())</li>
    @endfor
  </ul>
</header>
@for(int index = 0; index < report.certificates().size(); index++)
  <section id="design-${index + 1}">
    @template.certificate(certificate = report.certificates().get(index))
  </section>
@endfor
</body>
</html>
