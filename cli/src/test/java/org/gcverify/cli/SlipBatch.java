package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.gcverify.cli.output.OutputFiles;
import org.gcverify.conformance.api.Plugin;

/** Many variants of one plugin, compiled together as Mine0, Mine1 and so on. */
record SlipBatch(Path folder) {
  /** Each has code for some hooks of the template. */
  void compile(List<Map<String, String>> variants) throws IOException {
    String template = Files.readString(Path.of("src/test/resources/slips/Template.java.txt"));
    List<String> arguments = new ArrayList<>(List.of("-proc:none"));
    StringBuilder services = new StringBuilder();
    for (int index = 0; index < variants.size(); index++) {
      String name = "Mine" + index;
      String source = template.replace("Mine", name).replace("\"mine\"", "\"mine" + index + "\"");
      for (Map.Entry<String, String> hook : variants.get(index).entrySet()) {
        source = source.replace("// " + hook.getKey(), hook.getValue());
      }
      arguments.add(Files.writeString(folder.resolve(name + ".java"), source).toString());
      services.append(name).append('\n');
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    OutputFiles.write(
        folder.resolve("META-INF/services/" + Plugin.class.getName()), services.toString());
  }

  boolean passes(int index) {
    String command = "explore mine%d --set objects=1 --property NoLiveFreed --trace";
    Path trace = folder.resolve("trace.json");
    return Run.of(command.formatted(index), trace, "--classpath", folder).exit() == 0;
  }
}
