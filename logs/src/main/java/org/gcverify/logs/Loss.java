package org.gcverify.logs;

import java.util.List;

/**
 * Why a reachable object was freed, or left white.
 *
 * @param path the places from a root to it
 * @param lostAt the line at which it lost its last protection
 * @param cause what happened there
 * @param remedy the barrier that would have saved it
 */
record Loss(String path, long lostAt, String cause, String remedy) {
  List<String> lines() {
    return List.of("Path: " + path + ".", "Lost: " + cause, "Remedy: " + remedy);
  }
}
