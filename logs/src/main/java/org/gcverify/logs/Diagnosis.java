package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/**
 * Explains a loss. A white object is protected while white objects lead to it from something that
 * the marker has yet to scan. This finds the event that ended the last such chain.
 */
final class Diagnosis {
  private static final int LONGEST_PATH = 12;

  private final Node lost;
  private final List<Edge> path;

  /** The last reference on the path from something that the marker will not scan again. */
  private final Edge hiding;

  /** The lost object, and the white objects that lead to it. */
  private final Set<Node> chain = new LinkedHashSet<>();

  private Diagnosis(Node lost) {
    this.lost = lost;
    this.path = Reachability.pathTo(lost);
    int last = path.size() - 1;
    while (isUnmarked(path.get(last).holder)) {
      last--;
    }
    this.hiding = path.get(last);
    Deque<Node> frontier = new ArrayDeque<>(List.of(lost));
    while (!frontier.isEmpty()) {
      Node node = frontier.remove();
      if (chain.add(node)) {
        edgesInto(node)
            .filter(edge -> !edge.isWeak && isUnmarked(edge.holder))
            .forEach(edge -> frontier.add(edge.holder));
        Optional.ofNullable(node.history)
            .map(history -> history.whiteCut)
            .filter(cut -> isRecent(cut.at()) && isUnmarked(cut.edge().holder))
            .ifPresent(cut -> frontier.add(cut.edge().holder));
      }
    }
  }

  static Loss of(Node lost) {
    return new Diagnosis(lost).explain();
  }

  static String route(List<Edge> path) {
    List<String> places = new ArrayList<>(path.stream().map(Edge::toString).toList());
    if (places.size() > LONGEST_PATH) {
      places.subList(LONGEST_PATH / 2, places.size() - LONGEST_PATH / 2).clear();
      places.add(LONGEST_PATH / 2, "(" + (path.size() - LONGEST_PATH) + " more)");
    }
    return String.join(" -> ", places) + " -> " + path.get(path.size() - 1).target;
  }

  private boolean isUnmarked(Node node) {
    return !node.isRoots() && isInMarking(node) && node.colour() == Colour.WHITE;
  }

  private boolean isInMarking(Node node) {
    return node.space.marking == lost.space.marking;
  }

  private boolean isRecent(@Nullable Stamp event) {
    return lost.space.isRecent(event);
  }

  private static Stream<Edge> edgesInto(Node node) {
    return Stream.iterate(node.firstIn, Objects::nonNull, edge -> edge.nextIn);
  }

  private Stream<History> histories() {
    return chain.stream().flatMap(node -> Stream.ofNullable(node.history));
  }

  private Loss loss(Stamp at, String cause, String remedy) {
    return new Loss(route(path), at.line(), "at " + at + ", " + cause + ".", remedy + ".");
  }

  private Loss explain() {
    Edge last = path.get(path.size() - 1);
    Space.Marking marking = lost.space.marking;
    if (lost.isOldCopy()) {
      return loss(
          requireNonNull(lost.firstOut).written,
          lost + " moved, and " + last + " was never pointed to the copy",
          "a read barrier on loads, and a marker that redirects each reference before old copies"
              + " are freed");
    }
    if (marking == null) {
      return loss(
          last.written,
          last + " was set to " + lost + ", and no marking has begun",
          "a barrier on that write, which counts or records the reference");
    }
    if (lost.colour() != Colour.WHITE) {
      return loss(
          lost.coloured(),
          lost + " became " + lost.colour() + ", yet it was freed",
          "no barrier; the sweep must spare what is marked");
    }
    if (marking.end != null && lost.arrived.isAfter(marking.end)) {
      return byArrival(lost, "after the marking");
    }
    return byBuffer(marking)
        .or(this::byRememberedSet)
        .or(() -> byMarker(marking))
        .or(this::byLastEvent)
        .or(this::byWeakRead)
        .orElseGet(
            () ->
                loss(
                    hiding.written,
                    hiding
                        + " was set to white "
                        + hiding.target
                        + ", which nothing that the marker scans led to",
                    insertion()));
  }

  private Optional<Loss> byBuffer(Space.Marking marking) {
    return chain.stream()
        .filter(node -> node.history != null && isRecent(node.history.buffered))
        .findFirst()
        .map(
            node ->
                loss(
                    Objects.requireNonNullElse(
                        marking.end, requireNonNull(node.history().buffered)),
                    node
                        + " was in a barrier's buffer since "
                        + node.history().buffered
                        + ", and was never shaded",
                    "the barrier ran; drain every thread's buffer before the marking ends"));
  }

  private Optional<Loss> byRememberedSet() {
    Node holder = hiding.holder;
    if (holder.isRoots() || isInMarking(holder) || isRecent(hiding.written)) {
      return Optional.empty();
    }
    Stamp forgotten = holder.history().forgotten;
    Stamp remembered = holder.history().remembered;
    if (forgotten != null
        && forgotten.isAfter(hiding.written)
        && (remembered == null || forgotten.isAfter(remembered))) {
      return Optional.of(
          loss(
              forgotten,
              holder + " left the remembered set, while " + hiding + " led into another space",
              "the generational barrier's entry must stay for as long as the reference does"));
    }
    if (remembered != null && (forgotten == null || remembered.isAfter(forgotten))) {
      return Optional.of(
          loss(
              requireNonNull(lost.space.marking).begin,
              "a marking began that never scanned " + holder + ", remembered since " + remembered,
              "the barrier ran; the marker must scan the whole remembered set"));
    }
    Stamp crossed =
        holder.wasPromoted && holder.arrived.isAfter(hiding.written)
            ? holder.arrived
            : hiding.written;
    return Optional.of(
        loss(
            crossed,
            hiding + " came to lead into another space, and " + holder + " was not remembered",
            "a generational barrier there, which puts " + holder + " in the remembered set"));
  }

  /** The reference was there for the marker to find. */
  private Optional<Loss> byMarker(Space.Marking marking) {
    Node holder = hiding.holder;
    Stamp end = Objects.requireNonNullElse(marking.end, marking.begin);
    if (hiding.target.wasPromoted && isRecent(hiding.target.arrived)) {
      return Optional.empty();
    }
    if (holder.isRoots()) {
      return Optional.of(
              loss(
                  end,
                  "the marker had not shaded root " + hiding + ", set at " + hiding.written,
                  "no barrier; scan that root"))
          .filter(unused -> !isRecent(hiding.written));
    }
    if (holder.colour() == Colour.GREY) {
      return Optional.of(
          loss(
              end,
              holder + " was still grey",
              "no barrier; empty the work list before the marking ends"));
    }
    return Optional.of(
            loss(
                holder.coloured(),
                holder + " became black, and " + hiding + " was not shaded",
                "no barrier, unless the scan was under way at "
                    + hiding.written
                    + "; the marker must shade every field"))
        .filter(unused -> holder.coloured().isAfter(hiding.written) && isInMarking(holder));
  }

  private Optional<Loss> byLastEvent() {
    Stream<Loss> cuts =
        histories()
            .flatMap(
                history ->
                    Stream.concat(
                        Stream.ofNullable(history.sureCut),
                        Stream.ofNullable(history.whiteCut)
                            .filter(cut -> !isUnmarked(cut.edge().holder))))
            .filter(cut -> isRecent(cut.at()))
            .map(this::byCut);
    return cuts.max(Comparator.comparing(Loss::lostAt))
        .or(
            () ->
                Stream.of(lost, hiding.target)
                    .filter(node -> isRecent(node.arrived))
                    .findFirst()
                    .map(node -> byArrival(node, "during the marking")));
  }

  private Loss byCut(History.Cut cut) {
    Edge edge = cut.edge();
    String cause =
        edge
            + " was overwritten before the marker reached it; it held "
            + edge.target
            + ". The marker does not see "
            + hiding
            + ", set at "
            + hiding.written;
    String ofStacks =
        edge.holder.isRoots() ? "if that is a stack, scan all roots in one pause; or " : "";
    return loss(
        cut.at(),
        cause,
        "a deletion barrier at line "
            + cut.at().line()
            + ", which shades "
            + edge.target
            + "; or "
            + ofStacks
            + insertion());
  }

  private Loss byArrival(Node node, String when) {
    return node.wasPromoted
        ? loss(
            node.arrived,
            node + " was promoted white " + when,
            "promote it black, or shade it when it is promoted")
        : loss(
            node.arrived,
            node
                + " was made white "
                + when
                + ". The marker does not see "
                + hiding
                + ", set at "
                + hiding.written,
            "allocate black; or " + insertion());
  }

  private Optional<Loss> byWeakRead() {
    return chain.stream()
        .flatMap(
            node ->
                Stream.concat(
                    edgesInto(node).filter(edge -> edge.isWeak),
                    Stream.ofNullable(node.history)
                        .flatMap(history -> Stream.ofNullable(history.clearedWeak))))
        .findFirst()
        .map(
            weak ->
                loss(
                    hiding.written,
                    hiding
                        + " was set to "
                        + hiding.target
                        + ", when only weak "
                        + weak
                        + " led to it",
                    "a read barrier on weak references, which shades " + weak.target));
  }

  private String insertion() {
    return hiding.holder.isRoots()
        ? "a rescan of the roots before the marking ends, or an insertion barrier on the write that"
            + " passed "
            + hiding.target
            + " to "
            + hiding
        : "an insertion barrier at line "
            + hiding.written.line()
            + ", which shades "
            + hiding.target;
  }
}
