package org.gcverify.impl.racing;

/**
 * What the published protocol needs on a multiprocessor. Each can be taken away, to show what it is
 * for.
 */
enum Repair {
  STACK_HANDSHAKE,
  PAUSE_CAS,
  HEADER_CAS,
  RETEST_IN_USE,
  RETIRE_FIRST,
  MUTATOR_FENCE,
  COLLECTOR_FENCE
}
