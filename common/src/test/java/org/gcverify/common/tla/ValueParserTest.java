package org.gcverify.common.tla;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ValueParserTest {
  @Provide
  Arbitrary<Value> values() {
    Arbitrary<Value> atoms =
        Arbitraries.oneOf(
            Arbitraries.integers().map(number -> Value.of(number)),
            Arbitraries.of(true, false).map(truth -> Value.of(truth)),
            Arbitraries.strings()
                .withChars("a\"\\ ,}>\n")
                .ofMaxLength(5)
                .map(text -> Value.of(text)));
    return Arbitraries.recursive(
        () -> atoms,
        inner ->
            Arbitraries.oneOf(
                inner.list().ofMaxSize(3).<Value>map(Value.Seq::new),
                inner.set().ofMaxSize(3).<Value>map(Value.SetOf::new),
                Arbitraries.maps(atoms, inner).ofMaxSize(3).map(Value::function)),
        0,
        3);
  }

  @Property(seed = "1", tries = 300)
  void aPrintedValueParsesToItself(@ForAll("values") Value value) {
    assertThat(ValueParser.parse(value.toString())).isEqualTo(value);
  }

  @Test
  void theWaysOfPrintingOneValueAreEqual() {
    assertThat(ValueParser.parse("1..2")).isEqualTo(ValueParser.parse("{2,\n 1}"));
    assertThat(ValueParser.parse("(2 :> b @@ 1 :> a)")).isEqualTo(ValueParser.parse("<<a, b>>"));
    assertThat(ValueParser.parse("{1}")).isNotEqualTo(ValueParser.parse("<<1>>"));
  }

  @Test
  void whatIsNotAFiniteValueStaysText() {
    assertThat(ValueParser.parse("SUBSET  Nat")).isEqualTo(new Value.Opaque("SUBSET Nat"));
  }
}
