package org.gcverify.proofs.smt;

import java.util.List;
import java.util.stream.Stream;
import org.gcverify.common.lists.Lists;

/**
 * A constant or variable as a function of SMT-LIB.
 *
 * @param domains the sorts of the arguments that it takes, one after another
 * @param isSet whether it then gives a set of the sort, or one element
 */
public record Shape(String name, List<String> domains, boolean isSet, String sort) {
  /** The sorts of the arguments in SMT-LIB, where a set takes its member as the last. */
  public List<String> from() {
    return isSet ? Stream.concat(domains.stream(), Stream.of(sort)).toList() : domains;
  }

  public String to() {
    return isSet ? Sym.BOOL : sort;
  }

  public String at(List<String> arguments) {
    return Sym.apply(symbol(), arguments.toArray(String[]::new));
  }

  /** The colon keeps a module's names apart from those of SMT-LIB. */
  String symbol() {
    return "|:" + name + "|";
  }

  /** The same variable after a step. */
  public Shape primed() {
    return renamed(name + "'");
  }

  Shape renamed(String other) {
    return new Shape(other, domains, isSet, sort);
  }

  /** What it gives once it has had the first few arguments. */
  Sym value(List<String> arguments) {
    if (arguments.size() < domains.size()) {
      return new Sym.Fun(domains.get(arguments.size()), next -> value(Lists.plus(arguments, next)));
    }
    return isSet
        ? new Sym.SetOf(sort, false, element -> at(Lists.plus(arguments, element)))
        : new Sym.Term(sort, at(arguments));
  }
}
