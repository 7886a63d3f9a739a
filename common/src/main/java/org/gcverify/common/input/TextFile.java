package org.gcverify.common.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;

/** The one place where a user's text file is read and decoded. */
public final class TextFile {
  /** Stands for bytes that are not valid in the file's encoding. Harmless in a comment. */
  public static final char UNDECODABLE = '\uFFFD';

  private static final int LONGEST_MARK = 4;
  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  private TextFile() {}

  /** The text, without a byte-order mark and with '\n' for every line ending. */
  public static String read(Path file, int limitInMebibytes) {
    Place place = Place.of(file);

    int limit = limitInMebibytes << 20;
    try (InputStream stream = open(file)) {
      byte[] bytes = stream.readNBytes(limit + 1);
      if (bytes.length > limit) {
        throw new BadInput(place, "is larger than the limit of " + limitInMebibytes + " MiB");
      }
      return IOUtils.toString(reader(new ByteArrayInputStream(bytes)))
          .replace("\r\n", "\n")
          .replace('\r', '\n');
    } catch (IOException failure) {
      throw BadInput.io(place, failure);
    }
  }

  /** The line, counted from 1, on which a character lies. */
  public static int lineAt(String text, int offset) {
    return 1 + (int) text.substring(0, offset).chars().filter(each -> each == '\n').count();
  }

  public static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new BadInput(Place.of(file), "is a folder, not a file");
    }
    return Files.newInputStream(file);
  }

  /** Decodes a stream as it comes, without its byte-order mark. */
  public static Reader reader(InputStream stream) throws IOException {
    PushbackInputStream rest = new PushbackInputStream(stream, LONGEST_MARK);
    byte[] bytes = rest.readNBytes(LONGEST_MARK);
    for (ByteOrderMark mark : MARKS) {
      int length = mark.length();
      if (bytes.length >= length && Arrays.equals(bytes, 0, length, mark.getBytes(), 0, length)) {
        rest.unread(bytes, length, bytes.length - length);
        return new InputStreamReader(rest, Charset.forName(mark.getCharsetName()));
      }
    }
    rest.unread(bytes);
    // All our formats start with an ASCII character, so a zero byte there means UTF-16.
    if (bytes.length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return new InputStreamReader(
          rest, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }
    return new InputStreamReader(rest, UTF_8);
  }
}
