/**
 * Ambiguous roots, finalizers and weak references (Kaur, chapter 6), and the allocator below them
 * (3.3).
 */
@NullMarked
package org.gcverify.impl.conservative;

import org.jspecify.annotations.NullMarked;
