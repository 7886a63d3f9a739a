package org.gcverify.proofs;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gcverify.tla.spec.Model;
import org.gcverify.tla.spec.Source;

/**
 * A model in which TLC tries some claims on a small instance of a module, with every definition
 * evaluated in full.
 *
 * @param constants the instance, such as "Ref = {1,2,3,4}"
 * @param claims each claim's name, by the name of its property in the model
 */
public record InstanceModel(Model model, List<String> constants, Map<String, String> claims) {
  /** Writes one. All of its own names begin with a prefix that no name of the modules has. */
  static final class Builder {
    final String prefix;

    private final Model modules;
    private final Map<String, String> constants;
    private final Map<String, String> claims = new HashMap<>();
    private final StringBuilder text = new StringBuilder();
    private final StringBuilder config = new StringBuilder();

    /** The text must come to define Init and Next, after the prefix. */
    Builder(Model modules, Map<String, String> constants) {
      this.modules = modules;
      this.constants = constants;
      this.prefix = unusedPrefix(modules);
      config.append("INIT %1$sInit\nNEXT %1$sNext\n".formatted(prefix));
      constants.forEach(
          (name, value) ->
              config.append("CONSTANT %s <- %s\n".formatted(name, define("Value_" + name, value))));
    }

    void add(String lines) {
      text.append(lines);
    }

    /** Returns the name in full. */
    String define(String name, String body) {
      text.append(prefix).append(name).append(" ==\n").append(body).append('\n');
      return prefix + name;
    }

    /** The kind is a keyword of TLC's configurations. */
    void claim(String kind, String name, String formula) {
      String property = define("Claim" + claims.size(), formula);
      config.append(kind).append(' ').append(property).append('\n');
      claims.put(property, name);
    }

    InstanceModel build() {
      return new InstanceModel(
          modules.extendedBy(prefix + "Model", text.toString(), config.toString()),
          constants.entrySet().stream().map(it -> it.getKey() + " = " + it.getValue()).toList(),
          claims);
    }

    private static String unusedPrefix(Model modules) {
      String all =
          modules.modules().values().stream().map(Source::text).collect(Collectors.joining("\n"));
      String prefix = "sample";
      for (int attempt = 1; all.contains(prefix); attempt++) {
        prefix = "sample" + attempt + "_";
      }
      return prefix;
    }
  }
}
