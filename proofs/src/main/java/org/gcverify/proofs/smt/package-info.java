/**
 * Translates a first-order fragment of TLA+ to SMT-LIB. This is trusted code; docs/proofs.md has
 * the fragment.
 */
@NullMarked
package org.gcverify.proofs.smt;

import org.jspecify.annotations.NullMarked;
