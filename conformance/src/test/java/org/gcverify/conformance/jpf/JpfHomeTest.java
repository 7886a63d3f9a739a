package org.gcverify.conformance.jpf;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JpfHomeTest {
  @TempDir Path user;

  @Test
  void theOptionComesBeforeTheVariableAndThatBeforeTheSiteFile() throws IOException {
    assertThat(JpfHome.find(null, " ", user)).isEmpty();
    Files.writeString(
        Files.createDirectory(user.resolve(".jpf")).resolve("site.properties"),
        "\uFEFFbase = ${user.home}/projects\r\njpf-core = ${base}/jpf core \r\n");

    assertThat(JpfHome.find(null, null, user))
        .contains(new JpfHome(user.resolve("projects/jpf core")));
    assertThat(JpfHome.find(null, "/variable", user)).contains(new JpfHome(Path.of("/variable")));
    assertThat(JpfHome.find(Path.of("/option"), "/variable", user))
        .contains(new JpfHome(Path.of("/option")));
  }
}
