<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gcverify</groupId>
    <artifactId>gcverify-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>gcverify-specs</artifactId>
  <description>The TLA+ modules, as class path resources.</description>

  <build>
    <resources>
      <resource>
        <directory>${project.basedir}</directory>
        <targetPath>org/gcverify/specs</targetPath>
        <includes>
          <include>*/*.tla</include>
        </includes>
        <excludes>
          <!-- The links that let stock TLC find the shared modules. -->
          <exclude>%regex[(?!shared)[\w-]+\W(Heap|Mutator|Sanitizer|AbstractCollector|Pages|Forwarding|NeverMoves|Tricolour|Uniform|ObjectGraph|Snapshot|\w+Protocol|MajorCycle|Beats|Clock|WeakMemory|Routines|RacingMutator|RacingHeaplets)\.tla]</exclude>
        </excludes>
      </resource>
    </resources>
  </build>
</project>
