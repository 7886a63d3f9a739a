package org.gcverify.cli.plan;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.Place;

/** One of several equal shares of the jobs, counted from 1. */
public record Shard(int index, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher numbers = Pattern.compile("(\\d{1,4}) */ *(\\d{1,4})").matcher(text.strip());
    if (numbers.matches()) {
      Shard shard =
          new Shard(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)));
      if (shard.index >= 1 && shard.index <= shard.count) {
        return shard;
      }
    }
    throw new BadInput(
        Place.of("--shard"),
        BadInput.quote(text) + " is not a shard such as 2/4; they count from 1");
  }

  public boolean has(int job) {
    return job % count == index - 1;
  }

  @Override
  public String toString() {
    return index + "/" + count;
  }
}
