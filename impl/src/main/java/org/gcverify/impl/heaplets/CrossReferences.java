package org.gcverify.impl.heaplets;

/**
 * Public API: a line of the cross-reference profile (Pizlo et al., 3.7).
 *
 * @param sourceType the type of the objects written to, or {@link HeapletVm#STATICS}
 * @param count how many such references were stored
 */
public record CrossReferences(
    String sourceType, Heaplet source, String targetType, Heaplet target, long count) {}
