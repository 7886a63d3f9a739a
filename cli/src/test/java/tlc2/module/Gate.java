package tlc2.module;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.NullMarked;
import tlc2.value.impl.BoolValue;
import tlc2.value.impl.StringValue;
import tlc2.value.impl.Value;

/** TLC runs this for the module of the same name. With it a test decides when a search goes on. */
@NullMarked
public final class Gate {
  private Gate() {}

  /** Until the folder has a file "open", it waits, and leaves a file "reached" there. */
  public static Value passes(Value folder) throws IOException, InterruptedException {
    Path open = Path.of(((StringValue) folder).getVal().toString(), "open");
    while (!Files.exists(open)) {
      Files.writeString(open.resolveSibling("reached"), "");
      Thread.sleep(20);
    }
    return BoolValue.ValTrue;
  }
}
