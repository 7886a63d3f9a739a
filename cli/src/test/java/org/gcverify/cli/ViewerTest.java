package org.gcverify.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gcverify.cli.design.DesignFile;
import org.gcverify.cli.output.OutcomeJson;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** The report in Chromium, of a design whose names are markup and TLA+. */
@Tag("thorough")
class ViewerTest {
  private static final String SCRIPT = "<script>alert(1)</script>";
  private static final String TLA = "\" \\/ TRUE";

  @TempDir static Path folder;
  private static Run certified;
  private static ChromeDriver browser;

  @BeforeAll
  static void certifyAndOpen() throws IOException {
    Path design =
        Files.writeString(
            folder.resolve("a]]>&\u0001.toml"),
            """
            collector = "hierarchical"
            deletion-barrier = "off"
            cycle-collector = "off"
            [[heaplet]]
            name = "%s"
            [[heaplet]]
            name = '%s'
            parent = "%1$s"
            """
                .formatted(SCRIPT, TLA));
    certified = Run.of("certify --property NoLiveFreed --json --out", folder, design);
    Optional<Path> driver =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .map(each -> Path.of(each, "chromedriver"))
            .filter(Files::isExecutable)
            .findFirst();
    if (driver.isPresent()) {
      ChromeOptions options =
          new ChromeOptions()
              .addArguments(
                  "--headless",
                  "--disable-gpu",
                  "--disable-dev-shm-usage",
                  "--disable-background-networking",
                  "--host-resolver-rules=MAP * ~NOTFOUND");
      // Chromium does not start as root otherwise.
      if (System.getProperty("user.name").equals("root")) {
        options.addArguments("--no-sandbox");
      }
      browser =
          new ChromeDriver(
              new ChromeDriverService.Builder()
                  .usingDriverExecutable(driver.get().toFile())
                  .build(),
              options);
    }
  }

  @AfterAll
  static void closeTheBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  private static WebElement openViewer() {
    assumeTrue(browser != null || System.getenv("CI") != null, "chromedriver is not on the PATH");
    browser.get(folder.resolve("index.html").toUri().toString());
    return browser.findElement(By.className("viewer"));
  }

  private static List<String> texts(WebElement viewer, String selector) {
    return viewer.findElements(By.cssSelector(selector)).stream()
        .map(each -> each.getDomProperty("textContent"))
        .toList();
  }

  @Test
  void itOpensOnTheLostObjectAndTheKeysStepThroughTheTrace() {
    WebElement viewer = openViewer();
    assertThat(texts(viewer, ".position")).containsExactly("Step 13 of 13");
    assertThat(texts(viewer, ".block.lost .name")).containsExactly("A");
    assertThat(texts(viewer, ".arrow.lost")).hasSize(1);

    viewer.sendKeys(Keys.ARROW_RIGHT, Keys.ARROW_LEFT);
    assertThat(texts(viewer, ".position")).containsExactly("Step 12 of 13");
    assertThat(texts(viewer, ".current td:first-child")).containsExactly("12");
    assertThat(texts(viewer, ".block.victim.white.live .name")).containsExactly("A");

    viewer.sendKeys(Keys.HOME, Keys.ARROW_LEFT);
    assertThat(texts(viewer, ".block.free .name")).containsExactly("A", "B");
    assertThat(texts(viewer, ".arrow, .victim")).isEmpty();

    viewer.findElement(By.cssSelector("button[value=ArrowRight]")).click();
    assertThat(texts(viewer, ".words").get(0))
        .contains(certified.json().at("/trace/0/words").asText());
  }

  @Test
  void theFirstScreenHasTheVerdictItsBoundsAndWhatIsAssumed() {
    openViewer();

    WebElement summary = browser.findElement(By.className("summary"));

    assertThat(summary.getText()).contains("NoLiveFreed fails", "objects", "Not exercised");
    assertThat(browser.findElement(By.className("assumed")).getRect().getY())
        .isLessThan(summary.getRect().getY());
    assertThat(summary.getRect().getY() + summary.getRect().getHeight()).isLessThan(500);
    assertThat(browser.findElement(By.cssSelector("td.missing")).getText()).isEqualTo("missing");
    assertThat(browser.findElement(By.cssSelector("td.does-not-apply")).getText())
        .isEqualTo("\u2013");
  }

  @Test
  void namesStayTextInThePage() {
    assertThat(texts(openViewer(), ".region-name")).containsExactly(SCRIPT, TLA);
    assertThat(browser.getTitle()).isEqualTo("gcverify: violated");
    assertThat(browser.findElements(By.tagName("script"))).hasSize(1);
    assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
  }

  @Test
  void namesStayTextInTheSpecTheXmlAndTheDesignFile() throws IOException {
    JsonNode result = certified.json().at("/results/0");

    assertThat(result.at("/matrix/NoLiveFreed/check").asText()).isEqualTo("refuted");
    assertThat(Reports.junit(folder).getTextContent()).contains("TRUE", "<script>");
    assertThat(Reports.junit(folder).getElementsByTagName("script").getLength()).isZero();
    assertThat(result.at("/evidence/0/command").asText())
        .contains(result.path("designFile").asText());
    assertThat(
            OutcomeJson.tree(
                DesignFile.read(folder.resolve(result.path("designFile").asText())).asMap()))
        .isEqualTo(result.path("settings"));
  }
}
