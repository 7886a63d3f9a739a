package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;
import org.gcverify.common.result.Colour;
import org.gcverify.common.result.Outcome;
import org.gcverify.common.result.Property;
import org.jspecify.annotations.Nullable;

/** Applies a log's events to a heap of its own: Apply in specs/event-log/EventLog.tla. */
final class LogJudge {
  static final String MARKING_COMPLETE = "MarkingComplete";

  private static final int MOST_SPACES = 4096;
  private static final int FREES_RECALLED = 1 << 12;
  private static final int LABELS_RECALLED = 1 << 10;

  /** Ends the judging. */
  static final class Violation extends RuntimeException {
    final transient Outcome outcome;

    Violation(Outcome outcome) {
      super(null, null, false, false);
      this.outcome = outcome;
    }
  }

  private final Place place;
  private final Ids ids = new Ids();
  private final @Nullable Object[] labels = new Object[LABELS_RECALLED];
  private final Space unnamed = new Space(null);
  private final Map<Object, Space> spaces = new LinkedHashMap<>();
  private final Set<Space> open = new HashSet<>();
  private final Node roots = Node.roots();
  private final Reachability reachability = new Reachability();
  // The newest frees, so that memory does not grow with the log.
  private final @Nullable Event[] frees = new Event[FREES_RECALLED];
  private Space.@Nullable Marking whole;
  private @Nullable Outcome leftWhite;
  private long freed;
  private long markings;

  LogJudge(Place place) {
    this.place = place;
  }

  /** The first failure of MarkingComplete, which a later and graver one would replace. */
  Optional<Outcome> leftWhite() {
    return Optional.ofNullable(leftWhite);
  }

  long freed() {
    return freed;
  }

  long markings() {
    return markings;
  }

  void apply(Event event) {
    switch (event.op()) {
      case ALLOC ->
          make(
              requireNonNull(event.obj()),
              space(event.space(), event),
              Objects.requireNonNullElse(event.colour(), Colour.WHITE),
              event);
      case ROOT, STORE -> write(event);
      case BEGIN_MARK -> beginMark(event);
      case END_MARK -> endMark(event);
      case SHADE -> subject(event).paint(Colour.GREY, event.stamp());
      case SCAN -> subject(event).paint(Colour.BLACK, event.stamp());
      case FREE -> free(subject(event), event);
      case MOVE -> move(subject(event), event);
      case EXPECT -> expect(event);
      case TOUCH -> requireNonNull(subject(event));
      case BUFFER -> subject(event).history().buffered = event.stamp();
      case REMEMBER -> subject(event).history().remembered = event.stamp();
      case FORGET -> subject(event).history().forgotten = event.stamp();
    }
  }

  private Node subject(Event event) {
    return event.obj() == null ? roots : use(event.obj(), event);
  }

  private Node use(Object id, Event event) {
    Node node = ids.get(id);
    if (node != null) {
      return node;
    }
    String since =
        Stream.of(frees)
            .filter(free -> free != null && id.equals(free.obj()))
            .map(Event::stamp)
            .max(Comparator.comparing(Stamp::line))
            .map(stamp -> "was freed or moved away at " + stamp)
            .orElse(freed > FREES_RECALLED ? "is not allocated" : "was never allocated");
    boolean hasTwin =
        id instanceof String text
            ? text.matches("-?\\d{1,18}") && ids.get(Long.valueOf(text)) != null
            : ids.get(id.toString()) != null;
    throw new Violation(
        violated(
                Property.NO_FREE_TOUCHED.name(),
                event,
                "the " + event.op() + " uses " + Node.shown(id) + ", which " + since + ".")
            .withExplanation(
                hasTwin ? List.of("A number and a string are different ids.") : List.of()));
  }

  private void name(Node node, Event event) {
    Node other = ids.put(node);
    if (other != null) {
      throw malformed(
          event,
          BadInput.quote(node)
              + " is in use since "
              + other.arrived
              + "; an id can be reused only after its free");
    }
  }

  private void unname(Node node, Event event) {
    ids.remove(node);
    frees[(int) (freed++ % FREES_RECALLED)] = event;
  }

  private Space space(@Nullable Object name, Event event) {
    if (name != null && spaces.size() == MOST_SPACES && !spaces.containsKey(name)) {
      throw malformed(event, "the log has more than the limit of 4,096 spaces");
    }
    return name == null ? unnamed : spaces.computeIfAbsent(name, unused -> new Space(whole));
  }

  private Node make(Object id, Space space, Colour colour, Event event) {
    Node node = new Node(id, space, colour, event.stamp());
    name(node, event);
    space.add(node);
    return node;
  }

  private void write(Event event) {
    Node holder = subject(event);
    Node target = event.value() == null ? null : use(event.value(), event);
    Object label = requireNonNull(event.label());
    if (holder.isOldCopy()) {
      throw new Violation(
          violated(
              Property.CONTENTS_PRESERVED.name(),
              event,
              "the store goes to old copy "
                  + holder
                  + ", and is lost. It moved at "
                  + requireNonNull(holder.firstOut).written
                  + "."));
    }
    Edge old = holder.field(label);
    if (old != null) {
      History.noteOverwritten(old, event.stamp());
      holder.unlink(old);
    }
    if (target != null) {
      Edge edge = new Edge(holder, shared(label), target, event.weak(), event.stamp());
      holder.link(edge);
      Edge dangling = reachability.add(edge);
      if (dangling != null) {
        List<Edge> path = new ArrayList<>(Reachability.pathTo(dangling.holder));
        path.add(dangling);
        throw new Violation(
            violated(
                    Property.NO_LIVE_FREED.name(),
                    event,
                    "the "
                        + event.op()
                        + " revives "
                        + target
                        + ", which leads to freed "
                        + dangling.target
                        + ".")
                .withExplanation(
                    new Loss(
                            Diagnosis.route(path),
                            dangling.target.coloured().line(),
                            "at "
                                + dangling.target.coloured()
                                + ", "
                                + dangling.target
                                + " was freed as garbage.",
                            "clear weak references, and mark from finalizable objects, before"
                                + " anything is freed.")
                        .lines()));
      }
    }
  }

  /** A heap has few names of fields, and its edges need not each keep a copy. */
  private Object shared(Object label) {
    int index = label.hashCode() & (LABELS_RECALLED - 1);
    Object known = labels[index];
    if (known != null && known.equals(label)) {
      return known;
    }
    labels[index] = label;
    return label;
  }

  private void expect(Event event) {
    Node holder = subject(event).resolved();
    Node found = event.value() == null ? null : use(event.value(), event).resolved();
    Object label = requireNonNull(event.label());
    Edge edge = holder.field(label);
    if (found != (edge == null ? null : edge.target.resolved())) {
      String put =
          edge == null ? "left it null" : "put " + edge.target + " there at " + edge.written;
      throw new Violation(
          violated(
              Property.CONTENTS_PRESERVED.name(),
              event,
              Edge.place(holder, label) + " holds " + found + ", but the program " + put + "."));
    }
  }

  private void free(Node node, Event event) {
    if (reachability.isReachable(node)) {
      throw new Violation(
          explained(
              Property.NO_LIVE_FREED.name(),
              event,
              node + " is freed while it is reachable.",
              node));
    }
    for (Edge edge = node.firstOut; edge != null; edge = node.firstOut) {
      History.noteFreed(edge);
      node.unlink(edge);
    }
    unname(node, event);
    node.isFree = true;
    node.history = null;
    node.paint(Colour.WHITE, event.stamp());
  }

  private void move(Node old, Event event) {
    if (old.isOldCopy()) {
      throw malformed(event, BadInput.quote(old) + " has moved already; move its copy");
    }
    Space space = event.space() == null ? old.space : space(event.space(), event);
    Colour colour = Objects.requireNonNullElse(event.colour(), old.colour());
    Object to = Objects.requireNonNullElse(event.to(), old.id);
    boolean isPromoted = space != old.space;
    Node node = event.forward() ? new Node(to, old.space, colour, old.arrived) : old;
    if (event.forward()) {
      name(node, event);
      node.isKnownDead = old.isKnownDead;
      node.history = old.history;
      old.giveFieldsTo(node);
      old.link(new Edge(old, Edge.FORWARD, node, false, event.stamp()));
    } else {
      if (!to.equals(old.id)) {
        unname(old, event);
        old.id = to;
        name(old, event);
      }
      if (!old.isKnownDead) {
        old.space.remove(old);
      }
    }
    node.space = space;
    node.paint(colour, event.stamp());
    node.wasPromoted |= isPromoted;
    node.arrived = isPromoted ? event.stamp() : node.arrived;
    if (!node.isKnownDead) {
      space.add(node);
    }
  }

  private List<Space> scope(Event event) {
    return event.space() == null
        ? Stream.concat(Stream.of(unnamed), spaces.values().stream()).toList()
        : List.of(space(event.space(), event));
  }

  private void beginMark(Event event) {
    Space.Marking marking = new Space.Marking(event.stamp());
    scope(event).forEach(space -> space.marking = marking);
    whole = event.space() == null ? marking : whole;
    open.add(space(event.space(), event));
  }

  private void endMark(Event event) {
    Space named = space(event.space(), event);
    if (!open.remove(named)) {
      throw malformed(
          event,
          "this end-mark has no begin-mark" + (event.space() == null ? "" : " of its space"));
    }
    requireNonNull(named.marking).end = event.stamp();
    markings++;
    for (Space space : leftWhite == null ? scope(event) : List.<Space>of()) {
      for (Node white : space.whiteObjects()) {
        if (reachability.isReachable(white)) {
          leftWhite =
              explained(
                  MARKING_COMPLETE,
                  event,
                  "the marking ends, and reachable " + white + " is white.",
                  white);
          return;
        }
      }
    }
  }

  private static Outcome explained(String property, Event event, String what, Node lost) {
    Loss loss = Diagnosis.of(lost);
    return violated(property, event, what)
        .withExplanation(loss.lines())
        .withLines(event.stamp().line(), loss.lostAt());
  }

  private static Outcome violated(String property, Event event, String what) {
    return Outcome.violated(property, "At " + event.stamp() + ", " + what)
        .withLines(event.stamp().line(), 0);
  }

  private BadInput malformed(Event event, String cause) {
    return new BadInput(place.at(event.stamp().line()), cause);
  }
}
