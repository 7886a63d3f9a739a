package org.gcverify.proofs;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gcverify.common.lists.Lists;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Shape;
import org.gcverify.proofs.smt.Signature;

/**
 * A module with a size for each of its sorts. A <em>cell</em> is one entry of a function or one
 * membership of a set, in SMT-LIB. In TLA+ a sort's elements are 1, 2 and so on, so a function is a
 * tuple; or they are their names as strings, so a function is a record.
 *
 * @param names of all elements, or of none
 */
record Instance(Signature signature, Map<String, Integer> sizes, Map<String, String> names) {
  private static final List<String> NUMBERS = List.of("0", "1", "2", "3");

  /** Those of a sort, or some small numbers: each in SMT-LIB, with the same in TLA+. */
  Map<String, String> valuesOf(String sort) {
    if (sort.equals("Word")) {
      return signature.words();
    }
    List<String> terms = sort.equals("Int") ? NUMBERS : Obligation.elements(sort, sizes);
    List<String> literals =
        switch (sort) {
          case "Int" -> NUMBERS;
          case "Bool" -> List.of("FALSE", "TRUE");
          default -> IntStream.rangeClosed(1, terms.size()).mapToObj(Integer::toString).toList();
        };
    Map<String, String> values = new LinkedHashMap<>();
    for (String term : terms) {
      String name = names.get(term);
      values.put(term, name == null ? literals.get(values.size()) : '"' + name + '"');
    }
    return values;
  }

  List<String> cellsOf(List<Shape> shapes) {
    return shapes.stream().flatMap(each -> cellsOf(each).stream()).toList();
  }

  List<String> cellsOf(Shape shape) {
    return argumentsOver(shape.from()).stream().map(shape::at).toList();
  }

  List<List<String>> argumentsOver(List<String> sorts) {
    List<Set<String>> factors = sorts.stream().map(sort -> valuesOf(sort).keySet()).toList();
    return Lists.product(factors);
  }

  /** The sets and the other constants in TLA+, given each cell's value in TLA+. */
  Map<String, String> constants(UnaryOperator<String> cells) {
    Map<String, String> values = new LinkedHashMap<>();
    signature
        .sets()
        .forEach(
            (sort, name) ->
                values.put(name, "{" + String.join(",", valuesOf(sort).values()) + "}"));
    signature.constants().forEach(shape -> values.put(shape.name(), literal(shape, cells)));
    return values;
  }

  /** The same for one constant or variable. */
  String literal(Shape shape, UnaryOperator<String> cells) {
    return literal(shape, List.of(), cells);
  }

  private String literal(Shape shape, List<String> at, UnaryOperator<String> cells) {
    if (at.size() == shape.from().size()) {
      return cells.apply(shape.at(at));
    }
    Stream<Map.Entry<String, String>> next =
        valuesOf(shape.from().get(at.size())).entrySet().stream();
    if (at.size() < shape.domains().size() && names.isEmpty()) {
      return next.map(each -> literal(shape, Lists.plus(at, each.getKey()), cells))
          .collect(Collectors.joining(",", "<<", ">>"));
    }
    if (at.size() < shape.domains().size()) {
      return next.map(
              each ->
                  names.get(each.getKey())
                      + " |-> "
                      + literal(shape, Lists.plus(at, each.getKey()), cells))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return next.filter(each -> literal(shape, Lists.plus(at, each.getKey()), cells).equals("TRUE"))
        .map(Map.Entry::getValue)
        .collect(Collectors.joining(",", "{", "}"));
  }
}
