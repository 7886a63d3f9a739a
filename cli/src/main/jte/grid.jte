@import java.util.List
@param List<List<String>> rows
@param String kind = "grid"
<table class="${kind}">
  <thead>
    <tr>
      @for(String heading : rows.get(0))
        <th>${heading}</th>
      @endfor
    </tr>
  </thead>
  <tbody>
    @for(var row : rows.subList(1, rows.size()))
      <tr>
        @for(String cell : row)
          <td>${cell}</td>
        @endfor
      </tr>
    @endfor
  </tbody>
</table>
