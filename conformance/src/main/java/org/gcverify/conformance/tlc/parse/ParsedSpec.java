package org.gcverify.conformance.tlc.parse;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gcverify.conformance.input.Place;
import org.gcverify.conformance.tlc.Model;
import org.gcverify.conformance.tlc.Parsers;
import org.gcverify.conformance.tlc.Source;
import tla2sany.drivers.FrontEndException;
import tla2sany.drivers.SANY;
import tla2sany.modanalyzer.SpecObj;
import tla2sany.semantic.AtNode;
import tla2sany.semantic.LabelNode;
import tla2sany.semantic.LetInNode;
import tla2sany.semantic.ModuleNode;
import tla2sany.semantic.OpApplNode;
import tla2sany.semantic.OpArgNode;
import tla2sany.semantic.OpDefNode;
import tla2sany.semantic.SemanticNode;
import tla2sany.semantic.SubstInNode;
import tla2sany.semantic.SymbolNode;
import tla2sany.semantic.ThmOrAssumpDefNode;
import util.ToolIO;

/** A model as SANY reads it, with the configuration's replacements. */
record ParsedSpec(Model model, Parsers.Config config, ModuleNode root, List<ModuleNode> modules) {
  /** Empty if SANY refuses it. TLC then says why. */
  static Optional<ParsedSpec> of(
      Model model, Parsers.Config config, Function<String, Optional<String>> standard, Path folder) {
    Function<String, Optional<String>> texts =
        name ->
            Optional.ofNullable(model.modules().get(name))
                .map(Source::text)
                .or(() -> standard.apply(name));
    PrintStream silence =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    ToolIO.out = silence;
    ToolIO.err = silence;
    SpecObj spec = new SpecObj(model.root(), new Folder(folder, texts));
    try {
      SANY.frontEndMain(spec, model.root(), silence);
    } catch (FrontEndException | StackOverflowError refused) {
      return Optional.empty();
    }
    if (spec.getErrorLevel() != 0 || spec.getRootModule() == null) {
      return Optional.empty();
    }
    List<ModuleNode> modules =
        List.copyOf(
            Graphs.<ModuleNode>closure(
                List.of(spec.getExternalModuleTable().getModuleNodes()),
                module -> List.of(module.getInnerModules())));
    return Optional.of(new ParsedSpec(model, config, spec.getRootModule(), modules));
  }

  /** The definitions that the configuration names under some keywords. */
  List<Node> named(String... keywords) {
    return config.under(keywords).stream().flatMap(this::definition).toList();
  }

  /** All that TLC evaluates starts from these. */
  List<Node> entries() {
    List<Node> entries = new ArrayList<>(named(config.sections().keySet().toArray(String[]::new)));
    Stream.of(root.getAssumptions()).forEach(each -> entries.add(new Node(each.getAssume())));
    return entries;
  }

  private Stream<Node> definition(String name) {
    return Node.all(root.getOpDef(name)).stream();
  }

  /** What the configuration puts in a symbol's place. */
  List<Node> replacements(SymbolNode symbol) {
    return config.overrides().stream()
        .filter(override -> symbol.getName().toString().equals(override.getKey()))
        .flatMap(override -> definition(override.getValue()))
        .toList();
  }

  /** Whether a symbol is of the language or a standard module, which TLC has in Java. */
  boolean isBuiltIn(SymbolNode symbol) {
    return symbol instanceof OpDefNode definition
        && (definition.getBody() == null || !isUsers(definition.getSource().getBody()))
        && replacements(symbol).isEmpty();
  }

  boolean appliesBuiltIn(Node node) {
    return node.sany() instanceof OpApplNode applied && isBuiltIn(applied.getOperator());
  }

  private boolean isUsers(SemanticNode node) {
    return model.modules().containsKey(fileOf(node));
  }

  /** A module within another has no file of its own. */
  String fileOf(SemanticNode node) {
    return node.getLocation().source();
  }

  Place placeOf(Node node) {
    Source source = model.modules().get(fileOf(node.sany()));
    Place file = source == null ? Place.of(fileOf(node.sany()) + ".tla") : source.place();
    return file.at(node.sany().getLocation().beginLine());
  }

  /** What a node's text mentions, one step deep. A definition mentions its body. */
  List<Node> mentions(Node node) {
    List<Node> parts = new ArrayList<>(node.bounds());
    parts.addAll(node.arguments());
    parts.addAll(standsFor(node));
    if (node.sany() instanceof SubstInNode instance) {
      Stream.of(instance.getSubsts()).forEach(each -> parts.add(new Node(each.getExpr())));
    }
    return parts;
  }

  /** What a node is another name for, as far as its own text tells. */
  List<Node> standsFor(Node node) {
    SemanticNode sany = node.sany();
    if (sany instanceof SymbolNode symbol) {
      List<Node> meant = new ArrayList<>(replacements(symbol));
      if (symbol instanceof OpDefNode definition && !isBuiltIn(symbol)) {
        meant.addAll(Node.all(definition.getBody()));
      } else if (symbol instanceof ThmOrAssumpDefNode theorem) {
        meant.addAll(Node.all(theorem.getBody()));
      }
      return meant;
    }
    if (sany instanceof OpApplNode applied) {
      return isBuiltIn(applied.getOperator()) ? List.of() : Node.all(applied.getOperator());
    }
    if (sany instanceof OpArgNode operator) {
      return Node.all(operator.getOp());
    }
    if (sany instanceof LetInNode let) {
      return Node.all(let.getBody());
    }
    if (sany instanceof SubstInNode instance) {
      return Node.all(instance.getBody());
    }
    if (sany instanceof LabelNode label) {
      return Node.all(label.getBody());
    }
    return sany instanceof AtNode at ? Node.all(at.getAtBase()) : List.of();
  }
}
