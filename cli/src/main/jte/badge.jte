@param String word
<span class="badge ${word.replace(' ', '-')}">${word}</span>
