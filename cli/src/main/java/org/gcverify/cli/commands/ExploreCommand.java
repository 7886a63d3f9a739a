package org.gcverify.cli.commands;

import java.util.List;
import java.util.concurrent.Callable;
import org.gcverify.conformance.design.Design;
import org.gcverify.conformance.design.Property;
import org.gcverify.conformance.explore.Explorer;
import org.gcverify.conformance.input.BadInput;
import org.gcverify.conformance.result.Limits;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code gcverify explore}. */
@Command(name = "explore", description = "Run every interleaving of the Java's steps.")
public final class ExploreCommand implements Callable<Integer> {
  @Mixin private SearchOptions search;
  @Mixin private PropertyOptions properties;
  @Mixin private TraceOptions traces;

  @Override
  public Integer call() {
    Limits limits = search.limits.start(search.output.terminal(), null);
    return search.run(design -> Explorer.explore(design, judged(design), limits), traces);
  }

  private List<Property> judged(Design design) {
    List<Property> wanted = properties.of(design);
    for (Property property : wanted) {
      if (!property.isJudgedOnJava() && !properties.names().isEmpty()) {
        throw new BadInput(
            PropertyOptions.PLACE,
            "the explorer judges single states of the Java; 'gcverify check' judges "
                + property.name());
      }
    }
    return wanted.stream().filter(Property::isJudgedOnJava).toList();
  }
}
