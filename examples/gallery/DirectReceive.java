import org.gcverify.impl.multiprocessor.Processor;
import org.gcverify.impl.sketch.*;

/**
 * Go: stacks are scanned one at a time, and once. To receive from a blocked sender copies a pointer
 * from one stack to another, with no barrier.
 *
 * <p>A model-labelled reduction of https://github.com/golang/go/issues/17694, and not the runtime's
 * code.
 */
public class DirectReceive extends Sketch {
  private static final int NO_SENDER = 0;
  private static final int FIRST_SENDER = 1;

  private final boolean shadesReceived =
      safeguard("receive-barrier", "shades what comes from another stack");
  private final Marker marker = new Marker(this);
  private final int marking = word("marking", "no", "yes");
  private final int channel = word("channel", FIRST_SENDER + threads.count() - 1);
  private final ThreadWords isReceived = ThreadWords.shared(this, "received", 1);

  public DirectReceive() {
    super("objects=1 mutators=2 slots=1");
    operation("Send", this::send);
    operation("Receive", Operand.SLOT, this::receive);
    collector("collector", this::collect);
  }

  @Override
  protected int allocate(Processor cpu) {
    int object = heap.claim(cpu);
    if (cpu.load(marking) == 1) {
      marker.marked.set(cpu, object);
    }
    return object;
  }

  /** The hybrid barrier. */
  @Override
  protected void store(Processor cpu, int object, int field, int value) {
    if (cpu.load(marking) == 1) {
      marker.shade(cpu, cpu.load(heap.placeOf(object, field)));
      marker.shade(cpu, value);
    }
    heap.write(cpu, object, field, value);
  }

  /** It sends what its first slot has. */
  private void send(Processor cpu) {
    threads.blocking(
        cpu,
        () -> {
          if (cpu.compareAndSwap(channel, NO_SENDER, FIRST_SENDER + cpu.thread())) {
            cpu.await(isReceived.at(cpu.thread()), value -> value == 1);
            cpu.store(isReceived.at(cpu.thread()), 0);
          }
        });
  }

  private void receive(Processor cpu, int slot) {
    int waiting = cpu.load(channel);
    if (waiting >= FIRST_SENDER && cpu.compareAndSwap(channel, waiting, NO_SENDER)) {
      int value = heap.get(cpu, waiting - FIRST_SENDER, 0);
      if (shadesReceived && cpu.load(marking) == 1) {
        marker.shade(cpu, value);
      }
      heap.put(cpu, slot, value);
      cpu.store(isReceived.at(waiting - FIRST_SENDER), 1);
    }
  }

  private void collect(Processor cpu) {
    threads.stopTheWorld(cpu, () -> cpu.store(marking, 1));
    threads.handshake(cpu, thread -> marker.scanStack(cpu, thread));
    marker.scan(cpu, heap.globals());
    marker.trace(cpu);
    threads.stopTheWorld(
        cpu,
        () -> {
          marker.trace(cpu);
          marker.sweep(cpu);
          cpu.store(marking, 0);
        });
  }
}
