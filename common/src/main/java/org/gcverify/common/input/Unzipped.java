package org.gcverify.common.input;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.BooleanSupplier;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/** A user's stream, which is unpacked if it is gzip. One that is cut off ends there. */
public final class Unzipped extends InputStream {
  /** How far it looks ahead for damage. */
  private static final long MOST_CHECKED = 1L << 28;

  private final InputStream source;
  private final boolean isGzip;
  private final Place place;
  private boolean wasCutOff;
  private boolean isDamaged;

  private Unzipped(InputStream source, boolean isGzip, Place place) {
    this.source = source;
    this.isGzip = isGzip;
    this.place = place;
  }

  public static Unzipped of(InputStream stream, Place place) throws IOException {
    InputStream buffered = new BufferedInputStream(stream, 1 << 16);
    buffered.mark(2);
    byte[] start = buffered.readNBytes(2);
    buffered.reset();
    if (!GzipCompressorInputStream.matches(start, start.length)) {
      return new Unzipped(buffered, false, place);
    }
    try {
      return new Unzipped(
          GzipCompressorInputStream.builder()
              .setInputStream(buffered)
              .setDecompressConcatenated(true)
              .get(),
          true,
          place);
    } catch (IOException | IllegalArgumentException failure) {
      throw new BadInput(place, "the gzip stream is cut off or damaged in its header");
    }
  }

  public boolean wasCutOff() {
    return wasCutOff;
  }

  /**
   * Damage shows only at the checksum, so what looks like a fault of the contents may be one of the
   * gzip.
   */
  public void checkRest(BooleanSupplier givesUp) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long checked = 0;
    while (isGzip
        && !isDamaged
        && checked >= 0
        && checked < MOST_CHECKED
        && !givesUp.getAsBoolean()) {
      int count = read(buffer, 0, buffer.length);
      checked = count < 0 ? -1 : checked + count;
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!isGzip) {
      return source.read(bytes, offset, length);
    }
    try {
      return wasCutOff ? -1 : source.read(bytes, offset, length);
    } catch (EOFException cut) {
      wasCutOff = true;
      return -1;
    } catch (IOException | IllegalArgumentException failure) {
      isDamaged = true;
      throw new BadInput(place, "the gzip stream is damaged: " + failure.getMessage());
    }
  }
}
