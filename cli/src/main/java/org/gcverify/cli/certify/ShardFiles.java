package org.gcverify.cli.certify;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gcverify.cli.output.Digests;
import org.gcverify.cli.plan.Inputs;
import org.gcverify.cli.plan.Shard;
import org.gcverify.common.input.BadInput;
import org.gcverify.common.input.JsonFile;
import org.gcverify.common.input.Place;

/** Saves a shard's work, and puts all shards together again. */
public final class ShardFiles {
  public static final String NAME = "shard.json";

  private static final int FORMAT_VERSION = 1;
  private static final int LIMIT_IN_MEBIBYTES = 256;

  private ShardFiles() {}

  public static String text(Work work) {
    ObjectNode json = Stored.JSON.createObjectNode().put("formatVersion", FORMAT_VERSION);
    JsonNode content = Stored.JSON.valueToTree(work);
    json.put("seal", Digests.of(content.toString())).set("work", content);
    return json.toString();
  }

  /** Each path is a shard's file, or the folder that has it. */
  public static Work merge(List<Path> paths) {
    SortedMap<Integer, Work> shards = new TreeMap<>();
    for (Path path : paths) {
      Path file = Files.isDirectory(path) ? path.resolve(NAME) : path;
      Work work = read(file);
      if (!shards.values().stream()
          .allMatch(other -> work.hasPlanOf(other) && work.inputs().equals(other.inputs()))) {
        throw new BadInput(
            Place.of(file),
            "its targets, settings, level, build or number of shards differ from those of "
                + paths.get(0));
      }
      if (shards.put(work.shard().index(), work) != null) {
        throw new BadInput(Place.of(file), "shard " + work.shard() + " is given twice");
      }
    }
    Work first = requireNonNull(shards.get(shards.firstKey()));
    int count = first.shard().count();
    List<String> missing =
        IntStream.rangeClosed(1, count)
            .filter(index -> !shards.containsKey(index))
            .mapToObj(index -> index + "/" + count)
            .toList();
    if (!missing.isEmpty()) {
      throw new BadInput(Place.NOWHERE, "these shards are missing: " + String.join(", ", missing));
    }
    requireThisBuild(first, paths.get(0));
    return new Work(
        first.requests(),
        first.level(),
        first.inputs(),
        Shard.WHOLE,
        first.jobs(),
        shards.values().stream().flatMap(each -> each.parts().stream()).toList(),
        shards.values().stream().flatMap(each -> each.jpf().stream()).distinct().toList());
  }

  /** The page draws each trace by running it on the Java, and points into the specs. */
  private static void requireThisBuild(Work work, Path path) {
    Inputs here = Inputs.of(work.requests().stream().map(Request::design).toList(), null);
    if (!here.classes().equals(work.inputs().classes())
        || !here.specs().equals(work.inputs().specs())) {
      throw new BadInput(
          Place.of(path),
          "it checks other specs or classes than this gcverify has; merge with the build that made"
              + " it");
    }
  }

  private static Work read(Path file) {
    JsonNode json = new JsonFile(file, LIMIT_IN_MEBIBYTES).root();
    if (json.path("formatVersion").asInt() != FORMAT_VERSION || !json.has("work")) {
      throw new BadInput(
          Place.of(file),
          "not a shard of format " + FORMAT_VERSION + "; 'certify --shard' writes one");
    }
    if (!Digests.of(json.path("work").toString()).equals(json.path("seal").asText())) {
      throw new BadInput(Place.of(file), "it has changed since it was written");
    }
    try {
      return Stored.JSON.treeToValue(json.path("work"), Work.class);
    } catch (JsonProcessingException unreadable) {
      throw new BadInput(
          Place.of(file), "this gcverify cannot read it: " + JsonFile.causeOf(unreadable));
    }
  }
}
