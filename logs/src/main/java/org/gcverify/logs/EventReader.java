package org.gcverify.logs;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.JsonFile;
import org.gcverify.common.input.Place;
import org.gcverify.common.input.Spelling;
import org.gcverify.common.input.TextFile;
import org.gcverify.common.result.Colour;
import org.jspecify.annotations.Nullable;

/** Reads JSON Lines as events. */
final class EventReader {
  private static final int DEEPEST = 32;
  private static final int LONGEST_NUMBER = 40;
  private static final int LONGEST_EXTRAS = 200;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build())
          .build();
  private static final Map<String, Op> OPS = byName(Op.values());
  private static final Map<String, Op.Key> KEYS = byName(Op.Key.values());
  private static final Map<String, Colour> COLOURS = byName(Colour.values());
  private static final List<Op.Key> ALL_KEYS = List.of(Op.Key.values());

  /** An array, an object or a number of many digits, which can only be carried along. */
  private record Other(String json) {
    @Override
    public String toString() {
      return json;
    }
  }

  private final Lines lines;
  private final @Nullable Object[] values = new Object[ALL_KEYS.size()];
  private final StringBuilder extras = new StringBuilder();
  private int present;
  private boolean wasCutOff;

  EventReader(InputStream stream, Place place) throws IOException {
    this.lines = new Lines(TextFile.reader(stream), place);
  }

  private static <T> Map<String, T> byName(T[] constants) {
    return Stream.of(constants).collect(Collectors.toMap(Object::toString, each -> each));
  }

  /** Null at the end. */
  @Nullable Event next() throws IOException {
    while (lines.advance()) {
      try (JsonParser parser = JSON.createParser(lines.buffer(), lines.start(), lines.length())) {
        if (parser.nextToken() != null) {
          readKeys(parser);
          return event();
        }
      } catch (StreamConstraintsException excessive) {
        throw refusal(
            "the line is past a limit: values nest at most "
                + DEEPEST
                + " deep, a number has at most 1,000 digits, and a key 50,000 characters");
      } catch (JsonProcessingException malformed) {
        if (lines.isEnded() || !isCutOff(malformed)) {
          throw refusal("not valid JSON: " + JsonFile.causeOf(malformed));
        }
        wasCutOff = true;
        return null;
      }
    }
    return null;
  }

  /** Whether the last line was only the beginning of an event. */
  boolean wasCutOff() {
    return wasCutOff;
  }

  Place place() {
    return lines.place();
  }

  /** A crash can also leave zeros where the rest should be. */
  private boolean isCutOff(JsonProcessingException failure) {
    String line = new String(lines.buffer(), lines.start(), lines.length()).strip();
    return line.startsWith("{") && (failure instanceof JsonEOFException || !line.endsWith("}"));
  }

  private void readKeys(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw refusal("an event must be a JSON object, on one line");
    }
    Arrays.fill(values, null);
    extras.setLength(0);
    present = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      Op.Key key = KEYS.get(name);
      key = key != null ? key : KEYS.get(Spelling.fold(name).replace("color", "colour"));
      Object value = value(parser);
      if (key == null) {
        carry(name, value);
      } else if (has(key)) {
        throw refusal("\"" + key + "\" is given twice");
      } else {
        present |= 1 << key.index();
        values[key.index()] = value;
      }
    }
    if (parser.nextToken() != null) {
      throw refusal("a line must have one event only");
    }
  }

  private @Nullable Object value(JsonParser parser) throws IOException {
    return switch (parser.nextToken()) {
      case VALUE_NULL -> null;
      case VALUE_STRING -> parser.getText();
      case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(parser);
      default -> {
        int from = (int) parser.currentTokenLocation().getCharOffset();
        parser.skipChildren();
        yield new Other(
            new String(
                lines.buffer(),
                lines.start() + from,
                (int) parser.currentLocation().getCharOffset() - from));
      }
    };
  }

  /** 1, 1.0 and 1e0 are the same id. */
  private static Object number(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT
        && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return parser.getLongValue();
    }
    if (parser.getTextLength() > LONGEST_NUMBER || parser.getText().matches(".*[eE][-+]?\\d{3,}")) {
      return new Other(parser.getText());
    }
    BigDecimal number = parser.getDecimalValue().stripTrailingZeros();
    if (number.scale() > 0) {
      return number;
    }
    return number.toBigInteger().bitLength() < Long.SIZE
        ? (Object) number.longValue()
        : number.setScale(0);
  }

  private void carry(Object name, @Nullable Object value) {
    if (extras.length() < LONGEST_EXTRAS) {
      extras.append(extras.isEmpty() ? "" : ", ").append(name).append('=').append(value);
    }
  }

  private Event event() {
    Op op = word(Op.Key.OP, OPS);
    if ((op.required & ~present) != 0) {
      throw refusal(
          op
              + " needs \""
              + ALL_KEYS.get(Integer.numberOfTrailingZeros(op.required & ~present))
              + "\"");
    }
    for (int unused = present & ~op.used; unused != 0; unused &= unused - 1) {
      int index = Integer.numberOfTrailingZeros(unused);
      carry(ALL_KEYS.get(index), values[index]);
      values[index] = null;
    }
    Object obj = id(Op.Key.OBJ, op);
    Object field = id(Op.Key.FIELD, op);
    Object slot = id(Op.Key.SLOT, op);
    if (op == Op.EXPECT && ((obj == null) != (field == null) || (obj == null) == (slot == null))) {
      throw refusal("expect needs either \"slot\", or \"obj\" and \"field\"");
    }
    Stamp stamp =
        new Stamp(
            lines.number(),
            extras.isEmpty() ? "" : StringUtils.abbreviate(extras.toString(), LONGEST_EXTRAS));
    Colour colour = values[Op.Key.COLOUR.index()] == null ? null : word(Op.Key.COLOUR, COLOURS);
    return new Event(
        op,
        stamp,
        obj,
        field != null ? field : slot,
        id(Op.Key.VALUE, op),
        id(Op.Key.TO, op),
        id(Op.Key.SPACE, op),
        colour,
        flag(Op.Key.WEAK),
        flag(Op.Key.FORWARD));
  }

  private boolean has(Op.Key key) {
    return (present & 1 << key.index()) != 0;
  }

  private <T> T word(Op.Key key, Map<String, T> words) {
    if (!(values[key.index()] instanceof String given)) {
      throw refusal(
          "\""
              + key
              + "\" must be there, as one of "
              + String.join(", ", new TreeSet<>(words.keySet())));
    }
    T exact = words.get(given);
    return exact != null
        ? exact
        : requireNonNull(
            words.get(
                Spelling.require(
                    place(),
                    key.toString(),
                    Spelling.fold(given).replace("gray", "grey"),
                    new TreeSet<>(words.keySet()))));
  }

  private @Nullable Object id(Op.Key key, Op op) {
    Object id = values[key.index()];
    boolean mayBeNull = key == Op.Key.VALUE || (op.required & 1 << key.index()) == 0;
    if (id == null ? !mayBeNull : id instanceof Other || id instanceof Boolean) {
      throw refusal(
          "\""
              + key
              + "\" must be a string, or a number of at most 40 digits, not "
              + BadInput.quote(String.valueOf(id)));
    }
    if (id instanceof String text && text.indexOf(TextFile.UNDECODABLE) >= 0) {
      throw refusal("\"" + key + "\" is not valid Unicode; write the log as UTF-8");
    }
    return id;
  }

  private boolean flag(Op.Key key) {
    Object flag = values[key.index()];
    if (flag != null && !(flag instanceof Boolean)) {
      throw refusal("\"" + key + "\" must be true or false, not " + BadInput.quote(flag));
    }
    return Boolean.TRUE.equals(flag);
  }

  private BadInput refusal(String cause) {
    return new BadInput(place(), cause);
  }
}
