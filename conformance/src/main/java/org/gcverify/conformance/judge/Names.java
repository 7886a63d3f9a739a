package org.gcverify.conformance.judge;

import static org.gcverify.impl.memory.Memory.NULL;

import java.util.Arrays;
import java.util.PrimitiveIterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.impl.machine.Machine;
import org.gcverify.impl.machine.Narrator;
import org.gcverify.impl.memory.HeapView;

/** What things are called in counterexamples: block 1 is A, its first field A.f0, and so on. */
public final class Names {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

  private final HeapView heap;
  private final Machine machine;

  public Names(Machine machine) {
    this.heap = machine.heap();
    this.machine = machine;
  }

  public static String slot(int slot) {
    return "s" + slot;
  }

  public String object(int address) {
    if (address == NULL) {
      return "null";
    }
    return address == heap.globals() ? "the globals" : Narrator.nameOf(heap.blockOf(address));
  }

  String field(int address, int field) {
    return address == heap.globals() ? "global g" + field : object(address) + ".f" + field;
  }

  public String thread(int thread) {
    return machine.actors().get(thread).name();
  }

  /** Fills in a phrase of a {@link Narrator}. */
  String fill(String phrase, int... arguments) {
    PrimitiveIterator.OfInt next = Arrays.stream(arguments).iterator();
    return PLACEHOLDER
        .matcher(phrase)
        .replaceAll(
            placeholder ->
                Matcher.quoteReplacement(
                    switch (placeholder.group(1)) {
                      case "object" -> object(next.nextInt());
                      case "field" -> field(next.nextInt(), next.nextInt());
                      case "slot" -> slot(next.nextInt());
                      case "thread" -> thread(next.nextInt());
                      case "number" -> Integer.toString(next.nextInt());
                      default -> throw new IllegalArgumentException(phrase);
                    }));
  }
}
