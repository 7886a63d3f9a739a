package org.gcverify.common.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/** A user's JSON file, which remembers on which line its outer values begin. */
public final class JsonFile {
  private static final int DEEPEST_PLACED = 3;
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private final Place place;
  private final JsonNode root;
  private final Map<String, Integer> lines = new HashMap<>();

  public JsonFile(Path file, int limitInMebibytes) {
    this.place = Place.of(file);
    String text = TextFile.read(file, limitInMebibytes);
    try (JsonParser parser = JSON.createParser(text)) {
      this.root = JSON.readTree(text);
      while (parser.nextToken() != null) {
        if (parser.getParsingContext().getNestingDepth() <= DEEPEST_PLACED) {
          lines.putIfAbsent(
              parser.getParsingContext().pathAsPointer().toString(),
              parser.currentTokenLocation().getLineNr());
        }
      }
    } catch (JsonProcessingException malformed) {
      JsonLocation location = malformed.getLocation();

      throw new BadInput(
          place.at(location == null ? 0 : location.getLineNr()),
          "not valid JSON: " + causeOf(malformed));
    } catch (IOException failure) {
      throw BadInput.io(place, failure);
    }
  }

  /** The parser's complaint, without its own idea of the place. */
  public static String causeOf(JsonProcessingException malformed) {
    return StringUtils.abbreviate(
        malformed.getOriginalMessage().replaceAll("(?s) ?\\([^(]*\\[Source.*", ""), 200);
  }

  public JsonNode root() {
    return root;
  }

  /** The line of the value at a JSON pointer; just the file if there is none. */
  public Place placeOf(String pointer) {
    return place.at(lines.getOrDefault(pointer, 0));
  }
}
