@param String word
<span class="badge ${word}">${word}</span>
