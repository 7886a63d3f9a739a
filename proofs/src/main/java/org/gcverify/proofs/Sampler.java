package org.gcverify.proofs;

import static java.util.Objects.requireNonNull;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.Solver;
import com.microsoft.z3.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.gcverify.proofs.smt.Obligation;
import org.gcverify.proofs.smt.Shape;

/**
 * Draws values for a module's constants and variables, from a fixed seed. Z3 keeps them within the
 * assumptions and the types.
 */
final class Sampler {
  /** A value of a cell. */
  private record Choice(String literal, BoolExpr fact) {}

  private final Context z3;
  private final Instance instance;
  private final Solver solver;
  private final Random random = new Random(1);
  private final Map<String, List<Choice>> choices = new HashMap<>();
  private final Map<String, Choice> chosen = new LinkedHashMap<>();

  Sampler(Context z3, Obligation typedStates, Instance instance) {
    this.z3 = z3;
    this.instance = instance;
    List<Shape> shapes =
        Stream.concat(
                instance.signature().constants().stream(),
                instance.signature().variables().stream())
            .toList();
    List<String> equations = new ArrayList<>();
    for (Shape shape : shapes) {
      for (String cell : instance.cellsOf(shape)) {
        instance
            .valuesOf(shape.to())
            .keySet()
            .forEach(v -> equations.add("(= " + cell + " " + v + ")"));
      }
    }
    List<BoolExpr> parsed =
        Prover.parse(z3, typedStates.within(instance.sizes()) + Obligation.assertions(equations));
    int facts = parsed.size() - equations.size();
    this.solver = Prover.finiteSolver(z3, parsed.subList(0, facts));
    Iterator<BoolExpr> next = parsed.listIterator(facts);
    for (Shape shape : shapes) {
      for (String cell : instance.cellsOf(shape)) {
        List<Choice> all = new ArrayList<>();
        instance
            .valuesOf(shape.to())
            .values()
            .forEach(literal -> all.add(new Choice(literal, next.next())));
        choices.put(cell, all);
      }
    }
    redraw(instance.cellsOf(shapes));
  }

  /** Lemmas about steps mostly ask that little changes, so most steps change one cell. */
  void step() {
    List<Shape> variables = instance.signature().variables();
    List<String> cells =
        new ArrayList<>(instance.cellsOf(variables.get(random.nextInt(variables.size()))));
    int reach = random.nextInt(8);
    Collections.shuffle(cells, random);
    redraw(
        reach == 0
            ? instance.cellsOf(variables)
            : reach < 3 ? cells : cells.stream().limit(1).toList());
  }

  private void redraw(List<String> cells) {
    for (String cell : cells) {
      Collections.shuffle(choicesOf(cell), random);
      chosen.put(cell, choicesOf(cell).get(0));
    }
    if (isPossible()) {
      return;
    }
    cells.forEach(chosen::remove);
    for (String cell : cells) {
      Iterator<Choice> rest = choicesOf(cell).iterator();
      do {
        chosen.put(cell, rest.next());
      } while (rest.hasNext() && !isPossible());
      if (!isPossible()) {
        chosen.remove(cell);
        chosen.put(cell, solversChoice(choicesOf(cell).get(0).fact().getArgs()[0]));
      }
    }
  }

  /** For a number that must be larger than those that are drawn. */
  private Choice solversChoice(Expr<?> cell) {
    if (!isPossible()) {
      throw new IllegalStateException("Z3 finds no value for " + cell);
    }
    Expr<?> value = solver.getModel().eval(cell, true);
    return new Choice(value.toString(), z3.mkEq(cell, value));
  }

  private boolean isPossible() {
    return solver.check(chosen.values().stream().map(Choice::fact).toArray(BoolExpr[]::new))
        == Status.SATISFIABLE;
  }

  private List<Choice> choicesOf(String cell) {
    return choices.getOrDefault(cell, List.of());
  }

  /** A cell's present value, in TLA+. */
  String literal(String cell) {
    return requireNonNull(chosen.get(cell)).literal();
  }
}
