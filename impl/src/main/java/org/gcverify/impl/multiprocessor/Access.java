package org.gcverify.impl.multiprocessor;

/** What a routine can ask of its {@link Processor}. */
public enum Access {
  LOAD,
  STORE,
  SWAP,
  FENCE,
  ACQUIRE,
  RELEASE,
  CLAIM,
  FREE
}
