# Certifies a repository's designs on every push, in four jobs, and keeps one report.
# Copy it to .github/workflows/. It expects gcverify's checkout as the submodule tools/gcverify.
name: gcverify
on: [push, pull_request]
permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: { submodules: true }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17, cache: maven }
      # One jar for all jobs: shards of different builds do not merge.
      - run: tools/gcverify/gcverify --version
      - uses: actions/upload-artifact@v4
        with: { name: jar, path: tools/gcverify/cli/target/gcverify.jar }

  certify:
    needs: build
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - uses: actions/download-artifact@v4
        with: { name: jar }
      - run: >
          java -XX:MaxRAMPercentage=55 -jar gcverify.jar
          certify designs/*.toml --shard ${{ matrix.shard }}/4 --timeout 30m
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: gcverify-report/shard.json

  report:
    needs: certify
    # A refuted design fails its shard, and that is when the report matters most.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - uses: actions/download-artifact@v4
      - run: java -jar jar/gcverify.jar merge shard-*
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with: { name: gcverify-report, path: gcverify-report }
